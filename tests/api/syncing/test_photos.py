import io
from uuid import uuid4

import pytest
from PIL import Image

from tests.api.syncing.wire import image, photo_url, sync


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
def test_a_photo_comes_back_as_it_went(first, second, trial, kind):
    before, data = sync(first, trial)["state"], image(kind)
    url = photo_url(trial, data)
    for _ in range(2):
        assert first.put(url, content=data, headers={"content-type": "text/html"}).status_code == 201
    response = second.get(url)
    assert (response.content, response.headers["content-type"]) == (data, f"image/{kind.lower()}")
    after = sync(first, trial)["state"]
    assert after["photos"] == [url[-64:]]
    assert after["stamp"] != before["stamp"]


def test_a_photo_is_served_under_its_own_trials_alone(first, trial):
    other, data = str(uuid4()), image()
    for each in (trial, other):
        sync(first, each)
    first.put(photo_url(trial, data), content=data).raise_for_status()
    assert first.get(photo_url(trial.upper(), data)).content == data
    assert first.get(photo_url(other, data)).json()["code"] == "no_photo"
    first.put(photo_url(other, data), content=data).raise_for_status()
    assert first.get(photo_url(other, data)).content == data


def huge():
    file = io.BytesIO()
    Image.new("1", (5001, 5000)).save(file, "PNG")
    return file.getvalue()


REFUSED = {
    "empty": (bytes, "not_an_image"),
    "svg": (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not_an_image"),
    "gif": (lambda: image("GIF"), "not_an_image"),
    "cut jpeg": (lambda: image("JPEG", (900, 900))[:2000], "not_an_image"),
    "cut png": (lambda: image("PNG", (900, 900))[:500], "not_an_image"),
    "pixels": (huge, "photo_too_large"),
    "bytes": (lambda: image() + bytes(10 * 2**20), "body_too_large"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_is_no_photo_within_limits_is_refused(first, trial, case):
    sync(first, trial)
    make, code = REFUSED[case]
    url = photo_url(trial, data := make())
    assert first.put(url, content=data).json()["code"] == code
    assert first.get(url).json()["code"] == "no_photo"


def test_a_photo_needs_its_own_digest_and_a_trial(first, trial):
    assert first.put(photo_url(trial, image()), content=image()).json()["code"] == "unknown_trial"
    sync(first, trial)
    assert first.put(photo_url(trial, b"other"), content=image()).json()["code"] == "wrong_digest"
