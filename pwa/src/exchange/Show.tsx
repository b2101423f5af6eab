import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { t } from "../i18n.ts";
import { FileRoutes, fileName } from "../offline/SaveFile.tsx";
import { keepAwake } from "../shell/awake.ts";
import { navigate } from "../shell/router.ts";
import { store, type Offer, type Recipient } from "../store/index.ts";
import { BarTitle, Button, CheckField, Dialog, Failure, Loading, Notice, useLoad } from "../ui/index.ts";
import { pictureOf } from "./codes.ts";
import { startFountain } from "./fountain.ts";
import { FRAMES_A_SECOND, framesOf, PIECE } from "./frames.ts";
import { hubLink, scanLink } from "./links.ts";

interface Props {
  trial: string;
  to: Recipient;
}

function Animation({ frames }: { frames: Uint8Array[] }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    let shown = 0;
    const draw = () => {
      const { size, pixels } = pictureOf(frames[shown++ % frames.length]!);
      canvas.current!.width = canvas.current!.height = size;
      canvas.current!.getContext("2d")!.putImageData(new ImageData(pixels, size), 0, 0);
    };
    draw();
    const timer = setInterval(draw, 1000 / FRAMES_A_SECOND);
    return () => clearInterval(timer);
  }, [frames]);
  return (
    <canvas
      ref={canvas}
      class="exchange-code"
      role="img"
      aria-label={t("互传二维码", "The exchange's QR code")}
    />
  );
}

function Code({ offer, listOnly }: { offer: Offer; listOnly: boolean }) {
  const [coarse, setCoarse] = useState(false);
  const { data, error, reload } = useLoad(async () => {
    await startFountain();
    return framesOf(new Uint8Array(await offer.parcel.arrayBuffer()), coarse ? PIECE.coarse : PIECE.fine);
  }, [offer, coarse]);
  if (error) return <Failure error={error} retry={reload} />;
  // A camera misses about a fifth of the frames.
  const seconds = Math.ceil(((data?.needed ?? 1) * 1.25) / FRAMES_A_SECOND);
  return (
    <>
      {data ? <Animation frames={data.frames} /> : <div class="exchange-code" />}
      <p class="exchange-caption">
        <strong>
          {listOnly
            ? t("只有清单，不含读数", "Only the list, and no reading")
            : offer.ops
              ? t(`${offer.ops} 条记录，约 ${seconds} 秒`, `Entries: ${offer.ops}. About ${seconds} s`)
              : t("本机的记录对方都有了", "That phone has every entry of this one")}
        </strong>
        <span class="muted small">
          {t(
            "请对方在田检里扫，举到对方提示收到为止。",
            "They scan it in Tianjian. Hold it up until they have it.",
          )}
        </span>
      </p>
      <CheckField
        label={t("扫不出时用大格子（较慢）", "Larger squares, if it will not scan (slower)")}
        value={coarse}
        onValue={setCoarse}
      />
    </>
  );
}

/** The file is made before it is offered, because a share sheet opens only straight after a tap. */
function AsFile({ trial, to, onClose }: Props & { onClose: () => void }) {
  const { data, error, reload } = useLoad(async () => {
    const offer = await (await store.relay()).offer(trial, to, true);
    return {
      ...offer,
      file: new File([offer.parcel], fileName("tjx"), { type: "application/octet-stream" }),
    };
  }, []);
  return (
    <Dialog title={t("用文件传给同事", "Send as a file")} onClose={onClose}>
      {data ? (
        <>
          <Notice tone="info">
            {t(
              `含 ${data.ops} 条记录、${data.photos} 张照片，不含登录信息。用蓝牙、互传或隔空投送发给同事，对方在扫码页点“打开收到的文件”。`,
              `Entries: ${data.ops}, photos: ${data.photos}, and no sign-in. Send it by Bluetooth, Quick Share or AirDrop. Your colleague opens it from the scanning screen.`,
            )}
          </Notice>
          <FileRoutes file={data.file} />
        </>
      ) : error ? (
        <Failure error={error} retry={reload} />
      ) : (
        <Loading />
      )}
    </Dialog>
  );
}

export function Show({ trial, to }: Props) {
  const [asFile, setAsFile] = useState(false);
  const {
    data: offer,
    error,
    reload,
  } = useLoad(async () => (await store.relay()).offer(trial, to, false), [trial, to]);
  useEffect(keepAwake, []);
  const unsigned = offer?.unsigned.map(store.nameOf).join(t("、", ", "));
  const name = typeof to === "object" && store.nameOf(to.sender);
  return (
    <main class="page narrow">
      <BarTitle
        title={name ? t(`出示给 ${name}`, `Show to ${name}`) : t("出示我的码", "Show my code")}
        back={hubLink(trial)}
      />
      {offer ? (
        <Code offer={offer} listOnly={to === "nobody"} />
      ) : error ? (
        <Failure error={error} retry={reload} />
      ) : (
        <Loading />
      )}
      {unsigned && (
        <Notice tone="warn">
          {t(
            `${unsigned} 没有在本机登录，其记录照样传出，但会标为“转交”，直到本人在本机登录并同步。`,
            `Not signed in here: ${unsigned}. Their entries go too, and are marked as relayed until they sign in on this device and sync.`,
          )}
        </Notice>
      )}
      <Button kind="primary" icon="camera" onClick={() => navigate(scanLink(trial), { replace: true })}>
        {t("对方收到了，换我来扫", "They have it: my turn to scan")}
      </Button>
      <Button icon="share" onClick={() => setAsFile(true)}>
        {offer?.photosLeft
          ? t(
              `用文件传，连同 ${offer.photosLeft} 张照片`,
              `Send a file, with the photos (${offer.photosLeft})`,
            )
          : t("改用文件", "Send a file instead")}
      </Button>
      {asFile && <AsFile trial={trial} to={to} onClose={() => setAsFile(false)} />}
    </main>
  );
}
