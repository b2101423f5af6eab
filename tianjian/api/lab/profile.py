"""Who the lab is, and the settings that bear on its verdicts and reports."""

from datetime import date, datetime
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import Connection, select, update
from sqlmodel import col

from tianjian.api.accounts.users import find_user
from tianjian.api.lab import changes, patterns, uncertainty
from tianjian.api.lab.lines import Line
from tianjian.api.lab.tables import LabRow
from tianjian.api.lab.uncertainty import Uncertainty
from tianjian.errors import Unreadable
from tianjian.standards import assumptions, standard
from tianjian.standards.layout import Layout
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
    report_prefix: Line = Field(default="TJ", description="What {prefix} stands for in `report_pattern`")
    self_review: bool = Field(
        default=False, description="Whether someone who took readings may review or approve"
    )
    alternatives: list[Line] = Field(
        default=[], max_length=200, description="The assumptions whose alternative reading the lab follows"
    )
    report_pattern: Line = Field(
        default=patterns.DEFAULT,
        description="Takes {prefix}, {year}, {yy}, {month}, and {serial} or a padded {serial:03}",
    )
    first_serial: int = Field(default=1, ge=1, lt=10**9, description="Lower serials are passed over")
    first_serial_year: int = Field(
        default=0, ge=0, le=9999, description="The year that starts there: unless given, the year it was set"
    )
    mark_on: dict[Line, bool] = Field(
        default={}, description="By standard: whether its reports bear the accreditation mark"
    )
    mark_on_drafts: bool = Field(
        default=False, description="Where `mark_on` is silent, a published standard does, and a draft if this"
    )
    approvers: dict[Line, list[Line]] = Field(
        default={}, description="By standard: the login names that may approve. With none, any lead may."
    )
    distinct_signers: bool = Field(default=False, description="Whether reviewer and approver must differ")
    uncertainties: dict[Line, dict[Line, Uncertainty]] = Field(
        default={}, description="Expanded uncertainties, by standard and measure"
    )
    field_findings: bool = Field(
        default=True, description="Whether testers' phones show provisional findings"
    )

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def today(self) -> date:
        return datetime.now(self.zone).date()

    def number(self, day: date, serial: int) -> str:
        return patterns.written(self.report_pattern, self.report_prefix, day, serial)

    def may_approve(self, login: str, standard_id: str) -> bool:
        return login in (self.approvers.get(standard_id) or [login])

    def marks(self, layout: Layout) -> bool:
        return self.mark_on.get(layout.id, self.mark_on_drafts or not layout.draft)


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
    patterns.check(new.report_pattern, prefix)
    for id in new.mark_on.keys() - old.mark_on.keys():
        standard(id)
    offered = {each.id for each in assumptions() if each.alternative}
    if unknown := sorted(set(new.alternatives) - offered - set(old.alternatives)):
        raise Unreadable(
            "assumption",
            t(
                f"“{unknown[0]}”不是有备选解释的假定。",
                f'"{unknown[0]}" is no assumption with an alternative.',
            ),
        )


def _approver(conn: Connection, name: str, already: list[str]) -> str:
    user = find_user(conn, name)
    if user and (user.role != "tester" or user.name in already):
        return user.name
    raise Unreadable(
        "approver", t(f"“{name}”不是负责人的登录名。", f'"{name}" is not the login name of a lead.')
    )


def amended(conn: Connection, old: Profile, changed: Profile) -> Profile:
    """Only the members that `changed` was given are changed, so an older client leaves newer ones alone."""
    new = old.model_copy(update={key: getattr(changed, key) for key in changed.model_fields_set})
    new.alternatives = sorted(set(new.alternatives))
    new.report_pattern = patterns.tidy(new.report_pattern) or patterns.DEFAULT
    _check(new, old)
    if "first_serial" in changed.model_fields_set and not changed.first_serial_year and new.first_serial > 1:
        new.first_serial_year = new.today().year
    if new.approvers != old.approvers:
        new.approvers = {
            standard(id).layout.id: sorted({_approver(conn, x, old.approvers.get(id, [])) for x in names})
            for id, names in new.approvers.items()
            if names
        }
    if new.uncertainties != old.uncertainties:
        new.uncertainties = {id: uncertainty.checked(id, x) for id, x in new.uncertainties.items() if x}
    return new


def save(conn: Connection, changed: Profile, actor: str) -> Profile:
    changes.lock(conn)
    old = profile(conn)
    new = amended(conn, old, changed)
    conn.execute(update(LabRow).values(profile=new.model_dump_json()))
    if (new.alternatives, new.self_review) != (old.alternatives, old.self_review):
        changes.revise(conn)
    changes.note(conn, actor, "profile", old.model_dump(), new.model_dump())
    return new
