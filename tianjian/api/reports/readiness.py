"""What keeps the lab from issuing a report, or would mar one. Both are known before approval."""

import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from sqlalchemy import Connection

from tianjian.api.lab import certificate, fonts
from tianjian.api.lab.profile import profile
from tianjian.api.reports.case import Case, place_name
from tianjian.api.reports.gather import gather
from tianjian.api.reports.pdf import fitting, typeset
from tianjian.api.reports.pdf.press import DOUBTFUL
from tianjian.api.reports.subject import Subject
from tianjian.api.store import last_numbers
from tianjian.errors import Unavailable, WrongState
from tianjian.standards.evaluation import Notice
from tianjian.text import Text, same, t

#: Asking takes a process. An answer is kept this long, so that a font installed on the computer is noticed.
_REMEMBERED_S = 300
_MOST_WARNED = 20
_answers: dict[tuple[object, ...], str] = {}


def hindrances(conn: Connection, data: Path | None = None) -> Iterator[WrongState]:
    """Why no report can be issued now, whatever the trial. `data` is the server's data folder."""
    if not profile(conn).name:
        yield WrongState(
            "lab_unnamed",
            t(
                "报告上必须有机构名称。请管理员先在“实验室与仪器”中填写。",
                'A report must name the lab. An admin sets the name under "Lab".',
            ),
        )
    if last_numbers.doubted(conn):
        yield WrongState(
            "numbers_in_doubt",
            t(
                "数据库从备份恢复过，无法确定此后用过哪些报告编号。"
                "请负责人先在“实验室与仪器 → 报告编号”中填写最后用过的编号。",
                "The store was restored, and the numbers used since the backup are not known. "
                'A lead first states the last one, under "Lab → Numbers".',
            ),
        )
    if unusable := certificate.hindrance(conn, data):
        yield unusable


def _typed(case: Case) -> Iterator[tuple[str, str | Text]]:
    """Each text that a person entered, with its path or with what it is."""
    for op in case.ops:
        yield f"{op.value or ''}{op.reason or ''}", op.path
    lab = case.lab
    yield lab.name + lab.address + lab.contact + lab.number(case.made, 1), t("机构信息", "The lab's profile")
    yield from ((name, same(name)) for name in case.people.values())
    for use in case.instruments:
        yield use.instrument.model_dump_json() if use.instrument else "", same(use.name)
    yield "".join(case.reasons.values()), t("负责人认可的理由", "A lead's reason")


def _lacking(conn: Connection, chars: str) -> str:
    asked = chars, time.monotonic() // _REMEMBERED_S, *(font.sha256 for font in fonts.listed(conn))
    if (answer := _answers.get(asked)) is None:
        if len(_answers) > 1000:
            _answers.clear()
        # A trial's page must open on a full disk too. Approval then gives the cause.
        with suppress(Unavailable):
            answer = _answers[asked] = typeset.lacking(chars, fonts.files(conn))
    return answer or ""


def unprintable(conn: Connection, subject: Subject) -> list[Notice]:
    """A warning for each text with a character that no font has, which is printed as its code."""
    case = gather(conn, subject, with_photos=False)
    doubted = [
        (chars, where)
        for text, where in _typed(case)
        if not text.isascii() and (chars := DOUBTFUL.findall(fitting.plain(text)))
    ]
    asked = "".join(sorted({char for chars, _ in doubted for char in chars}))
    lacking, found = set(_lacking(conn, asked) if asked else ""), dict[str, Notice]()
    for chars, where in doubted:
        if missing := [char for char in dict.fromkeys(chars) if char in lacking]:
            name = place_name(case.layout, where) if isinstance(where, str) else where
            shown = " ".join(f"{char} [U+{ord(char):04X}]" for char in missing[:5]) + " …" * (
                len(missing) > 5
            )
            message = t(
                f"{name['zh']}：没有字体能印出 {shown}，文件上只会印编码。"
                "管理员可在“实验室与仪器 → 机构信息”中添加字体。",
                f"{name['en']}: no font has {shown}, so the code is printed instead. "
                'An admin can add a font under "Lab → Profile".',
            )
            paths = [where] if isinstance(where, str) else []
            found[message["en"]] = {
                "code": "unprintable",
                "level": "warning",
                "message": message,
                "paths": paths,
            }
    return list(found.values())[:_MOST_WARNED]
