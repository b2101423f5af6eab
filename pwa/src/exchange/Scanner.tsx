import { useEffect, useRef, useState } from "preact/hooks";
import { t } from "../i18n.ts";
import { keepAwake } from "../shell/awake.ts";
import { Failure, useLoad } from "../ui/index.ts";
import { images } from "./camera.ts";
import { startFountain } from "./fountain.ts";
import { Collector } from "./frames.ts";
import { startReader } from "./reader.ts";

/** A refusal stays until a frame is taken, and long enough to be read. */
const REFUSAL_MS = 3000;

/** Looks until it has a whole parcel. A code that it refuses is named, and it looks on. */
export function Scanner({ onParcel }: { onParcel: (parcel: Blob) => void }) {
  const video = useRef<HTMLVideoElement>(null);
  const [collector] = useState(() => new Collector());
  const [{ got, needed }, setProgress] = useState(collector.progress);
  const [refusal, setRefusal] = useState<unknown>(null);
  // As an input, so that the last attempt's error goes while this one lasts.
  const [attempt, setAttempt] = useState(0);
  useEffect(keepAwake, []);
  const { error } = useLoad(
    async (wanted) => {
      const read = startReader();
      await startFountain();
      if (wanted.aborted) return;
      let refusedAt = -Infinity;
      for await (const image of images(video.current!, wanted)) {
        const frame = await read(image);
        if (!frame) continue;
        try {
          const parcel = collector.add(frame);
          if (parcel) return onParcel(new Blob([parcel as Uint8Array<ArrayBuffer>]));
          if (performance.now() - refusedAt > REFUSAL_MS) setRefusal(null);
        } catch (cause) {
          refusedAt = performance.now();
          setRefusal(cause);
        }
        setProgress(collector.progress);
      }
    },
    [attempt],
  );
  const share = needed && Math.min(99, Math.floor((100 * got) / needed));
  return (
    <>
      <video
        ref={video}
        class="exchange-code exchange-view"
        hidden={!!error}
        muted
        playsInline
        aria-label={t("相机画面", "The camera's view")}
      />
      {!error && (
        <p class="exchange-caption">
          <progress max={100} value={share} aria-label={t("接收进度", "Received so far")} />
          <strong>
            {got
              ? t(`已收到 ${share}%，请保持不动`, `${share}% received: hold still`)
              : t(
                  "对准同事的二维码，让它占满大半个框",
                  "Aim at the code, so that it fills most of the frame",
                )}
          </strong>
        </p>
      )}
      {error ? <Failure error={error} retry={() => setAttempt(attempt + 1)} /> : <Failure error={refusal} />}
    </>
  );
}
