"""What stands in the way of a signature, in words that name the cause."""

from collections.abc import Iterator, Sequence

from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import Connection

from tianjian.api.accounts.users import display_names
from tianjian.api.lab.profile import profile
from tianjian.api.review import particulars
from tianjian.api.review.dossier import Dossier
from tianjian.errors import Forbidden, WrongState
from tianjian.standards.cells import Cell, describe, scope_name
from tianjian.text import Text, join, t

#: These lie in who signs, and not in the trial.
_PERSONAL = ("own_readings", "not_signatory", "same_signer")
_NAMED = 8


class Obstacle(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    code: str = Field(description="The code of the refusal that it causes", examples=["conflicts"])
    text: Text
    paths: list[str] = []


def refuse(found: Sequence[Obstacle]) -> None:
    """With the first one's code, and the words of all."""
    if found:
        kind = Forbidden if found[0].code in _PERSONAL else WrongState
        raise kind(found[0].code, join((each.text for each in found), "", " "))


def _some(parts: Sequence[Text], zh: str, en: str) -> Text:
    listed, more = join(parts[:_NAMED], zh, en), len(parts) - _NAMED
    return t(f"{listed['zh']}等 {len(parts)} 处", f"{listed['en']} and {more} more") if more > 0 else listed


def _name(cell: Cell) -> Text:
    if cell.index:
        return describe(cell)
    machine = [scope_name(cell.scope)] if cell.table.scope == "machine" else []
    return join((*machine, cell.field.label), "的", ": ")


def obstacles(dossier: Dossier, signer: str) -> list[Obstacle]:
    """Why this person can neither review nor approve the trial as it is."""
    found, evaluation = [], dossier.evaluation
    if not dossier.may_sign(signer):
        text = t(
            "你记录过本试验的数据，须由其他负责人审核和批准。",
            "You took readings in this trial, so another lead must review and approve it.",
        )
        found.append(Obstacle(code="own_readings", text=text))
    if count := len(dossier.conflicts):
        text = t(f"还有 {count} 处冲突未解决。", f"Conflicts are still open: {count}.")
        found.append(Obstacle(code="conflicts", text=text))
    if not evaluation["issuable"]:
        unfinished = t("检验结果还不齐全。", "The results are not complete.")
        text = unfinished if evaluation["basis"] == "results" else evaluation["conclusion"]
        found.append(Obstacle(code="undetermined", text=text))
    if doubts := [each["problem"] for each in evaluation["doubts"] if not each["confirmed"]]:
        first = doubts[0]["message"]
        text = t(
            f"还有 {len(doubts)} 处存疑数据须更正或确认。{first['zh'].rstrip('。')}。",
            f"Doubts to be corrected or confirmed: {len(doubts)}. {first['en'].rstrip('.')}.",
        )
        paths = list(dict.fromkeys(path for doubt in doubts for path in doubt["paths"]))
        found.append(Obstacle(code="doubts", text=text, paths=paths))
    return found


def particular_obstacles(conn: Connection, dossier: Dossier) -> Iterator[Obstacle]:
    """What the report could not go out without, or with. They stop approval, and not review."""
    layout, readings = dossier.layout, dossier.readings
    if absent := [
        cell for cell in particulars.missing(layout, readings) if cell.path not in dossier.conflicts
    ]:
        names = _some([_name(cell) for cell in absent], "、", ", ")
        text = t(f"报告还缺少：{names['zh']}。", f"The report still lacks: {names['en']}.")
        yield Obstacle(code="particulars_missing", text=text, paths=[cell.path for cell in absent])
    if wrong := list(particulars.impossible(layout, readings, profile(conn).today())):
        causes = _some([join((_name(cell), cause), " ", " ") for cell, cause in wrong], "；", "; ")
        text = t(f"日期不可能：{causes['zh']}。", f"Impossible dates: {causes['en']}.")
        yield Obstacle(code="impossible_dates", text=text, paths=[cell.path for cell, _ in wrong])


def signatory_obstacles(conn: Connection, dossier: Dossier, signer: str) -> Iterator[Obstacle]:
    """Why the lab does not let this person approve the trial."""
    lab, code = profile(conn), dossier.layout.code
    if not lab.may_approve(signer, dossier.standard):
        names = sorted(display_names(conn, lab.approvers[dossier.standard]).values())
        text = t(
            f"{code} 的报告须由授权签字人批准：{'、'.join(names)}。",
            f"Only these signatories approve reports under {code}: {', '.join(names)}.",
        )
        yield Obstacle(code="not_signatory", text=text)
    if lab.distinct_signers and dossier.reviewed and dossier.reviewed.by == signer:
        text = t(
            "本试验是你审核的。本机构规定审核人与批准人不得为同一人。",
            "You reviewed this trial, and the lab requires that someone else approve it.",
        )
        yield Obstacle(code="same_signer", text=text)
