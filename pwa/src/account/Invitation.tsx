import { post } from "../http.ts";
import { t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Dialog, Failure, Loading, Notice, useLoad } from "../ui/index.ts";

interface Props {
  title: string;
  /** The route that makes the code. */
  url: string;
  how: string;
  onClose: () => void;
}

export function InvitationDialog({ title, url, how, onClose }: Props) {
  const { data, error, reload } = useLoad(() => post<Schema["Invitation"]>(url), [url]);
  return (
    <Dialog title={title} onClose={onClose}>
      {data ? <Shown {...data} how={how} /> : error ? <Failure error={error} retry={reload} /> : <Loading />}
    </Dialog>
  );
}

function Shown({ code, url, qr, minutes, how }: Schema["Invitation"] & { how: string }) {
  const hours = minutes / 60;
  const span = hours > 1 ? t(`${hours} 小时`, `${hours} hours`) : t(`${minutes} 分钟`, `${minutes} minutes`);
  return (
    <>
      <p>
        {how}
        {t(`只能用一次，${span}内有效。`, ` It works once, within ${span}.`)}
      </p>
      <img class="account-qr" src={qr} alt={t("下方链接的二维码", "The link below as a QR code")} />
      <p class="account-code selectable">{code}</p>
      <code class="selectable muted small">{url}</code>
      <Reach url={new URL(url)} />
    </>
  );
}

/** What would keep a new phone from opening the link. */
function Reach({ url }: { url: URL }) {
  if (["localhost", "127.0.0.1", "[::1]"].includes(url.hostname)) {
    return (
      <Notice tone="warn">
        {t(
          "这个地址只有本机能打开。要让手机连上，请用 tianjian serve --lan 启动服务器。",
          "Only this computer can open this address. For phones, start the server with tianjian serve --lan.",
        )}
      </Notice>
    );
  }
  // No public authority certifies such a name, so the certificate is the lab's own.
  if (url.protocol !== "https:" || !/^[\d.]+$|\.(local|lan|internal|home\.arpa)$/.test(url.hostname))
    return null;
  const welcome = `http://${url.hostname}:${url.port || 443}`;
  return (
    <Notice tone="info">
      {t(
        `新设备请先打开 ${welcome} 安装证书。`,
        `On a new device, first install the certificate from ${welcome}`,
      )}
    </Notice>
  );
}
