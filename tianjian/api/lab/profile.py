"""Who the lab is, and the settings that bear on its verdicts and reports."""

from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import Connection, select, update
from sqlmodel import col

from tianjian.api.lab import changes
from tianjian.api.lab.lines import Line
from tianjian.api.lab.tables import LabRow
from tianjian.errors import Unreadable
from tianjian.standards import assumptions
from tianjian.text import t


class Profile(BaseModel):
    model_config = ConfigDict(
        json_schema_serialization_defaults_required=True,
        json_schema_extra={"examples": [{"name": "示例农机检验站", "address": "示例路 1 号"}]},
    )

    name: Line = ""
    address: Line = ""
    contact: Line = Field(default="", description="Telephone or e-mail, for the report's notes")
    time_zone: Line = Field(default="Asia/Shanghai", description="An IANA name. Documents give times in it.")
    report_prefix: Line = Field(default="TJ", description="Reports are numbered PREFIX-YEAR-SERIAL")
    self_review: bool = Field(
        default=False, description="Whether someone who took readings may review or approve"
    )
    alternatives: list[Line] = Field(
        default=[], max_length=200, description="The assumptions whose alternative reading the lab follows"
    )

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)


def profile(conn: Connection) -> Profile:
    return Profile.model_validate_json(conn.scalar(select(col(LabRow.profile))) or "{}")


@cache
def time_zones() -> list[str]:
    return sorted(name for name in available_timezones() if "/" in name or name == "UTC")


def _check(new: Profile, old: Profile) -> None:
    if new.time_zone not in time_zones():
        raise Unreadable(
            "time_zone",
            t(
                f"未知的时区“{new.time_zone}”。北京时间是 Asia/Shanghai。",
                f'Unknown time zone "{new.time_zone}". Beijing time is Asia/Shanghai.',
            ),
        )
    prefix = new.report_prefix
    if len(prefix) > 20 or not all(char.isalnum() or char in "-_.()（）[]〔〕" for char in prefix):
        raise Unreadable(
            "report_prefix",
            t(
                "报告编号前缀最多 20 个字，只能用汉字、字母、数字、括号和 - _ .",
                "A report prefix has at most 20 letters, digits, brackets and the signs - _ .",
            ),
        )
    offered = {each.id for each in assumptions() if each.alternative}
    if unknown := sorted(set(new.alternatives) - offered - set(old.alternatives)):
        raise Unreadable(
            "assumption",
            t(
                f"“{unknown[0]}”不是有备选解释的假定。",
                f'"{unknown[0]}" is no assumption with an alternative.',
            ),
        )


def save(conn: Connection, changed: Profile, actor: str) -> Profile:
    """Only the members that `changed` was given are changed."""
    changes.lock(conn)
    old = profile(conn)
    new = old.model_copy(update=changed.model_dump(exclude_unset=True))
    new.alternatives = sorted(set(new.alternatives))
    _check(new, old)
    conn.execute(update(LabRow).values(profile=new.model_dump_json()))
    if (new.alternatives, new.self_review) != (old.alternatives, old.self_review):
        changes.revise(conn)
    changes.note(conn, actor, "profile", old.model_dump(), new.model_dump())
    return new
