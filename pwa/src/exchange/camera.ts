/** The rear camera as a stream of images. They are only looked at: nothing is kept or sent. */
import { StoreError } from "../store/index.ts";

/** More pixels read no better, and take longer. */
const MOST_PIXELS = 900;
/** Three looks at each frame that is shown, since one may fall between two. */
const LOOK_MS = 33;

function refusal(error: unknown): StoreError {
  const name = (error as Error).name;
  if (name === "NotAllowedError") {
    return new StoreError(
      "camera_refused",
      "没有使用相机的权限。请在浏览器的网站设置里允许相机，或改用文件。",
      "The camera may not be used. Allow it in the browser's settings for this site, or use a file.",
    );
  }
  if (name === "NotReadableError" || name === "AbortError") {
    return new StoreError(
      "camera_busy",
      "相机正被其他应用使用。请关闭它后重试，或改用文件。",
      "Another app is using the camera. Close it and try again, or use a file.",
    );
  }
  return new StoreError(
    "no_camera",
    "找不到可用的相机。请改用文件。",
    "No camera can be used here. Use a file.",
  );
}

async function open(): Promise<MediaStream> {
  try {
    const video = { facingMode: "environment", width: { ideal: 1280 }, height: { ideal: 720 } };
    return await navigator.mediaDevices.getUserMedia({ video });
  } catch (error) {
    throw refusal(error);
  }
}

/** Shows the camera in `video`, and yields the square that is in view until `wanted` ends. Then it is let go. */
export async function* images(video: HTMLVideoElement, wanted: AbortSignal): AsyncGenerator<ImageData> {
  const stream = await open();
  try {
    video.srcObject = stream;
    const canvas = document.createElement("canvas");
    const context = canvas.getContext("2d", { willReadFrequently: true })!;
    while (!wanted.aborted) {
      const due = performance.now() + LOOK_MS;
      // A phone takes the camera away for a call, or while the app is in the background.
      if (!stream.active) throw refusal({ name: "AbortError" });
      if (video.paused) video.play().catch(() => undefined);
      const { videoWidth: width, videoHeight: height } = video;
      const side = Math.min(width, height);
      if (side && !document.hidden) {
        const size = Math.min(side, MOST_PIXELS);
        if (canvas.width !== size) canvas.width = canvas.height = size;
        context.drawImage(video, (width - side) / 2, (height - side) / 2, side, side, 0, 0, size, size);
        yield context.getImageData(0, 0, size, size);
      }
      await new Promise((later) => setTimeout(later, due - performance.now()));
    }
  } finally {
    for (const track of stream.getTracks()) track.stop();
  }
}
