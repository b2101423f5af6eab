import { useState } from "preact/hooks";
import { get, put, remove } from "../http.ts";
import { dateTime, say, t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Button, Dialog, Failure, Field, Notice, TextField, useAction, useLoad } from "../ui/index.ts";

const ADDRESS = "/api/v1/lab/certificate";
const WARNED_MS = 30 * 24 * 3600_000;

async function base64(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

function Upload({ onClose }: { onClose: () => void }) {
  const [file, setFile] = useState<File>();
  const [password, setPassword] = useState("");
  const action = useAction();
  const send = () =>
    action.run(async () => {
      await put(ADDRESS, { pkcs12: await base64(file!), password });
      onClose();
    });
  return (
    <Dialog
      title={t("上传签名证书", "Upload a signing certificate")}
      onClose={onClose}
      onSubmit={send}
      actions={
        <Button type="submit" kind="primary" busy={action.busy} disabled={!file}>
          {t("上传", "Upload")}
        </Button>
      }
    >
      <Field
        label={t("证书文件", "Certificate file")}
        hint={t(".p12 或 .pfx，RSA 或 ECDSA", ".p12 or .pfx, RSA or ECDSA")}
      >
        {(wiring) => (
          <input
            {...wiring}
            type="file"
            accept=".p12,.pfx"
            onChange={(event) => setFile(event.currentTarget.files?.[0])}
          />
        )}
      </Field>
      <TextField
        label={t("证书密码", "Its password")}
        hint={t("只用这一次，不保存。", "It is used once and not kept.")}
        type="password"
        autocomplete="off"
        value={password}
        onValue={setPassword}
      />
      <Failure error={action.error} />
    </Dialog>
  );
}

/** The lab's signing certificate. A change takes effect at once. */
export function Certificate() {
  const { data, error, reload } = useLoad((signal) => get<Schema["Signing"]>(ADDRESS, signal), []);
  const [uploading, setUploading] = useState(false);
  const action = useAction();
  const held = data?.certificate;
  const until = held ? dateTime(held.valid_until) : "";
  return (
    <>
      {held && (
        <Notice
          tone={held.fault ? "bad" : Date.parse(held.valid_until) - Date.now() < WARNED_MS ? "warn" : "good"}
        >
          <strong>{held.subject}</strong>
          <p>
            {t(`由 ${held.issuer} 颁发，有效至 ${until}。`, `Issued by ${held.issuer}; valid to ${until}.`)}
          </p>
          {held.fault && (
            <p>
              {say(held.fault)} {t("现在不能批准报告。", "No report can be approved.")}
            </p>
          )}
        </Notice>
      )}
      <p class="muted small">
        {t(
          "有证书时，批准会给报告和原始记录加数字签名。私钥只存在这台服务器上，不进备份：请自行保管证书文件。",
          "With a certificate, approval signs the report and the raw record. Its key stays on this server and is in no backup, so keep the file safe.",
        )}
      </p>
      <div class="row">
        <Button onClick={() => setUploading(true)}>
          {held ? t("更换证书", "Replace the certificate") : t("上传证书", "Upload a certificate")}
        </Button>
        {held && (
          <Button busy={action.busy} onClick={() => action.run(() => remove(ADDRESS).then(reload))}>
            {t("移除证书，不再签名", "Remove it, and stop signing")}
          </Button>
        )}
      </div>
      <Failure error={action.error ?? error} />
      {uploading && (
        <Upload
          onClose={() => {
            setUploading(false);
            reload();
          }}
        />
      )}
    </>
  );
}
