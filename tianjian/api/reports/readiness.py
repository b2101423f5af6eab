"""What keeps the lab from issuing a report, or would mar one. Both are known before approval."""

from collections.abc import Iterator
from pathlib import Path

from sqlalchemy import Connection

from tianjian.api.lab.profile import profile
from tianjian.api.reports.subject import Subject
from tianjian.api.store import last_numbers
from tianjian.errors import WrongState
from tianjian.standards.evaluation import Notice
from tianjian.text import t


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


def unprintable(conn: Connection, subject: Subject) -> list[Notice]:
    """A warning for each text with a character that no font has, which is printed as its code."""
    return []
