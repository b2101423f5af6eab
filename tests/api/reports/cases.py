"""Synthetic cases to print, with no store."""

import io
from datetime import UTC, datetime
from uuid import uuid4

from PIL import Image

from tianjian.api.reports.case import Case
from tianjian.standards import evaluate, standard
from tianjian.sync.merge import merge
from tianjian.sync.ops import LoggedOp

TEA = "jbt6281"
MADE = datetime(2026, 6, 1, 2, 0, tzinfo=UTC)
PEOPLE = {"tester1": "试验员甲", "tester2": "试验员乙"}
#: The least that has a verdict and can be issued: the names, and one failure in class A.
UNSAFE = {
    "setup/inspection": "type",
    "setup/machines": "1",
    "setup/product": "采茶机",
    "setup/model": "4CS-100",
    "setup/maker": "示例制造厂",
    "setup/client": "示例委托单位",
    "site/place": "示例茶园",
    "site/date": "2026-05-06",
    "m1/serial": "SYN-1",
    "m1/safety/5.1.2": "fail",
}


def example(standard_id=TEA, **changed):
    readings = standard(standard_id).example() | changed
    return {path: value for path, value in readings.items() if value is not None}


def case_of(readings, standard_id=TEA, options=None, conflicts=(), **more):
    evaluation = evaluate(standard_id, readings, conflicts, options)
    return Case(standard(standard_id).layout, readings, evaluation, MADE, **more)


def logged(path, value, replaces=(), reason=None, author="tester1", at="2026-05-06T01:30:00Z", **more):
    ids = tuple(op.id for op in replaces)
    op = LoggedOp(
        str(uuid4()), path, value, ids, at, reason, author, None, "sync", None, 0, "2026-05-07T00:05:00Z"
    )
    return op._replace(**more)


def case_of_log(ops, standard_id=TEA, **more):
    merged = merge(ops)
    more = {"ops": ops, "trial_id": str(uuid4()), "people": PEOPLE} | more
    return case_of(merged.readings, standard_id, conflicts=merged.conflicts, **more)


def sideways_photo():
    """As a phone held upright stores it: on its side, with EXIF orientation 6. Upright, red is on top."""
    image, exif, jpeg = Image.new("RGB", (400, 200), (0, 0, 255)), Image.Exif(), io.BytesIO()
    image.paste((255, 0, 0), (0, 0, 200, 200))
    exif[0x0112] = 6
    image.save(jpeg, "JPEG", exif=exif)
    return jpeg.getvalue()
