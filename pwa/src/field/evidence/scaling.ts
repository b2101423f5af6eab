/** Turns a camera's picture into a small upright JPEG with no metadata, while there is time to retake it. */
import { both } from "../../layout/text.ts";
import { Unreadable } from "../../layout/values.ts";

const LONGEST_SIDE = 1600;
const QUALITY = 0.82;
const MOST_MB = 60;

async function undecodable(file: Blob): Promise<Unreadable> {
  const brand = await file.slice(4, 12).text();
  if (/^ftyp(hei[cxms]|hev[cx]|m[is]f1)/.test(brand)) {
    const text = both(
      "这张照片是 HEIC 格式，本机浏览器无法转换。请在相机设置中关闭“高效格式（HEIF）”，然后重拍。",
      "This photo is HEIC, which this browser cannot convert. Turn off the camera's high-efficiency (HEIF) format and take it again.",
    );
    return new Unreadable("heic", text);
  }
  return new Unreadable(
    "image",
    both("这个文件不是能打开的照片，请重拍。", "This file is not a photo that opens. Take it again."),
  );
}

export async function scaled(file: Blob): Promise<Blob> {
  if (file.size > MOST_MB * 1e6) {
    throw new Unreadable(
      "size",
      both(`照片不能超过 ${MOST_MB} MB。`, `A photo may be at most ${MOST_MB} MB.`),
    );
  }
  // An <img> obeys the EXIF orientation in every browser, and Safari's decodes HEIC.
  const image = new Image();
  const canvas = document.createElement("canvas");
  try {
    const loaded = await new Promise<boolean>((resolve) => {
      image.onload = () => resolve(true);
      image.onerror = () => resolve(false);
      image.src = URL.createObjectURL(file);
    });
    if (!loaded) throw await undecodable(file);
    const scale = Math.min(1, LONGEST_SIDE / Math.max(image.naturalWidth, image.naturalHeight));
    canvas.width = Math.max(1, Math.round(image.naturalWidth * scale));
    canvas.height = Math.max(1, Math.round(image.naturalHeight * scale));
    const context = canvas.getContext("2d", { alpha: false });
    if (context) {
      context.fillStyle = "white";
      context.fillRect(0, 0, canvas.width, canvas.height);
      context.imageSmoothingQuality = "high";
      context.drawImage(image, 0, 0, canvas.width, canvas.height);
    }
    const jpeg =
      context && (await new Promise<Blob | null>((done) => canvas.toBlob(done, "image/jpeg", QUALITY)));
    if (jpeg) return jpeg;
    throw new Unreadable(
      "memory",
      both(
        "手机内存不足，请关闭其他应用后重试。",
        "The phone is short of memory: close other apps and try again.",
      ),
    );
  } finally {
    URL.revokeObjectURL(image.src);
    // Safari frees a canvas's memory only when it is shrunk.
    canvas.width = 0;
  }
}
