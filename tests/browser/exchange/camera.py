"""Films one phone's QR code for another's fake camera: scaled, tilted, blurred, and with frames missing."""

import base64
import io
import random

from PIL import Image, ImageFilter, ImageOps

from tests.support.browser import wait_until

SIZE = (1280, 720)
#: Chromium plays such a file at 30 images a second, and the code changes 10 times in one.
IMAGES_A_FRAME = 3

_ONE_ROUND = """async () => {
  const [canvas, seen] = [document.querySelector("canvas"), []];
  const { putImageData } = CanvasRenderingContext2D.prototype;
  await new Promise((done) => {
    CanvasRenderingContext2D.prototype.putImageData = function (...args) {
      putImageData.apply(this, args);
      const frame = canvas.toDataURL();
      if (frame === seen[0]) done();
      else seen.push(frame);
    };
  });
  CanvasRenderingContext2D.prototype.putImageData = putImageData;
  return seen;
}"""
_HAS_READER = """async () => {
  for (const name of await caches.keys())
    if ((await (await caches.open(name)).keys()).some(({ url }) => url.includes("zxing"))) return true;
}"""


def wait_for_reader(page):
    """The better reader of codes follows the first load."""
    wait_until(page, _HAS_READER)


def phone_with_camera(browsers, server, name, file, **options):
    """Ready for the field, and then cut off from the network. The camera reads `file` each time it opens."""
    film([Image.new("L", (8, 8), 255)], file)
    flags = ["--use-fake-device-for-media-stream", f"--use-file-for-fake-video-capture={file}"]
    phone = browsers.phone(server, name, flags=flags, permissions=["camera"], **options)
    phone.wait_offline_ready()
    wait_for_reader(phone.page)
    phone.context.set_offline(True)
    return phone


def frames_on(page):
    """Each frame that the page draws, until the first comes round again."""
    page.locator("canvas").wait_for()
    return [
        Image.open(io.BytesIO(base64.b64decode(url.partition(",")[2]))) for url in page.evaluate(_ONE_ROUND)
    ]


def film(frames, file, seed=1):
    """One frame in every five is missed, if there are as many."""
    chance = random.Random(seed)
    missed = {start + chance.randrange(5) for start in range(0, len(frames) - 4, 5)}
    with file.open("wb") as stream:
        for index, frame in enumerate(frames):
            image = Image.new("L", SIZE, 90) if index in missed else _seen(frame, chance)
            jpeg = io.BytesIO()
            image.convert("RGB").save(jpeg, "JPEG", quality=70)
            stream.write(jpeg.getvalue() * IMAGES_A_FRAME)


def _seen(frame, chance):
    """In a shaking hand: two thirds of the picture high, leaning back, turned, dim and out of focus."""
    side = chance.randrange(480, 520)
    screen = ImageOps.colorize(frame.convert("L"), (50,) * 3, (205,) * 3).convert("L")
    screen = ImageOps.expand(screen.resize((side, side), Image.Resampling.NEAREST), 60, 90)
    lean = chance.uniform(0.0001, 0.0002)
    leaning = (1, lean * side / 2, 0, 0, 1 + lean * side, 0, 0, lean)
    screen = screen.transform(
        screen.size, Image.Transform.PERSPECTIVE, leaning, Image.Resampling.BILINEAR, fillcolor=90
    )
    screen = screen.rotate(chance.uniform(5, 12), Image.Resampling.BILINEAR, fillcolor=90)
    image = Image.new("L", SIZE, 90)
    left, top = ((whole - screen.width) // 2 + chance.randrange(-15, 15) for whole in SIZE)
    image.paste(screen.filter(ImageFilter.GaussianBlur(1.3)), (left, top))
    return image
