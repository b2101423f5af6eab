"""Requirements that are marked not applicable or not tested, and when such a mark counts."""

import re
from dataclasses import dataclass

from tianjian.standards import cells
from tianjian.standards.engine.choosing import results
from tianjian.standards.engine.findings import Judged
from tianjian.standards.engine.problems import about, problem
from tianjian.standards.engine.record import Record
from tianjian.standards.engine.rules import Answered, ItemRule, Limited, Requirement
from tianjian.standards.engine.working import Trial
from tianjian.standards.evaluation import MARK_NAMES, Mark, Problem, Status
from tianjian.text import Text, join, same, t

# A checklist has three answers, so people write "not applicable" and give what they mean as the reason.
_NOT_TESTED = re.compile(
    r"(?:未|没有?|尚未|不|无法|不能|未能|未及|来不及)(?:进行|做|作|予)?(?:检|测|查|试验|考核)|[未没]做|[漏待免](?:检|测)"
    r"|\b(?:not|never) (?:yet )?(?:be(?:en)? )?(?:tested|checked|inspected|measured|done)|\bun(?:tested|checked)",
    re.IGNORECASE,
)
_NOT_FITTED = re.compile(
    r"(?:未|没有?)(?:安装|装|配|设置?|加装|张贴|贴)|缺(?:少|失|装)|(?:无|没有|不带)[此该]"
    r"|(?:无|没有|不带)[^，。；,;]{0,8}(?:装置|防护|护罩|标志|[警报]{2}器?|离合器)|^(?:无|没有)$"
    r"|\bnot (?:fitted|installed|equipped)|\bno (?:such )?[\w -]{0,20}(?:device|guard|alarm|control|sign)|\b(?:absent|missing)\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _Marked:
    key: str
    name: Text
    mark: Mark
    reason: str
    paths: list[str]
    #: Whether it stands without a lead's acceptance.
    own_word: bool = False


def _meant(mark: str, reason: str) -> Mark:
    return "not_tested" if mark == "not_tested" or _NOT_TESTED.search(reason) else "not_applicable"


def _in_table(record: Record, scope: str, keys: tuple[str, str]) -> _Marked | None:
    table = record.tables.get("life_waiver" if scope == "life" else "waiver")
    sheet = record.sheets.get((scope, table)) if table else None
    if not (table and sheet):
        return None
    found = [
        _Marked(
            row.texts["what"],
            next(each.label for each in table.fields[0].choices if each.key == row.texts["what"]),
            _meant(row.texts["mark"], row.texts["reason"]),
            row.texts["reason"],
            [row.start + field.key for field in table.fields],
        )
        for row in sheet.rows.values()
        if len(row.texts) == len(table.fields) and row.texts["what"] in keys
    ]
    # Of two marks that disagree, the one that cannot lead to a pass.
    return max(found, key=lambda marked: marked.mark == "not_tested", default=None)


def _on_line(record: Record, scope: str, key: str, line: Answered) -> _Marked | None:
    path = cells.cell_path(line.table, scope, (), line.field.key)
    reason = record.remarks.get(f"{path}/note")
    if not reason or record.values.get(path) != "na":
        return None
    mark, name = _meant("not_applicable", reason), join((same(line.clause), line.field.label), " ", " ")
    return _Marked(
        key, name, mark, reason, [path, f"{path}/note"], line.field.conditional and mark != "not_tested"
    )


def _perhaps_lacking(record: Record, item: ItemRule, rule: Limited, judged: Judged) -> Problem | None:
    """Nothing was measured, and nobody has said whether the machine has the part: it may well not."""
    unsaid = [m.path for m in (*item.when, *rule.when) if m.absent and m.path not in record.known]
    scope = judged.working.scope
    sheets = ((record.sheet(table, scope), key or "") for table, key in results(rule))
    if not unsaid or any(row.holds(key) for s, key in sheets for row in (s.once, *s.rows.values())):
        return None
    cell = cells.locate(record.layout, unsaid[0])
    assert cell is not None
    cause = t(
        f"没有记录。请补测；样机若无此项，请填写基本信息中的“{cell.field.label['zh']}”，或由负责人认可为不适用",
        f'nothing is recorded. Measure it; or, if the machine has none, answer "{cell.field.label["en"]}" '
        "in the set-up, or have a lead accept it as not applicable",
    )
    blank = [
        path for each in judged.finding["problems"] if each["code"] == "missing" for path in each["paths"]
    ]
    place = join((cells.scope_name(scope), rule.measure.name), " · ", " · ")
    return problem("missing", about(place, cause), rule.clause, [*blank, cell.path], acceptable=True)


def _become(judged: Judged, status: Status, result: Text, problems: list[Problem]) -> None:
    conflicts = [each for each in judged.finding["problems"] if each["code"] == "conflict"]
    judged.finding.update({"status": status, "result": result, "margin": None, "comparison": ""})
    judged.finding["problems"] = [*problems, *conflicts] if status == "undetermined" else []


def apply(item: ItemRule, rule: Requirement, judged: Judged, trial: Trial) -> None:
    """A result that is in hand gives way only to "not applicable", and only once a lead has accepted that."""
    record, finding, scope = trial.record, judged.finding, judged.working.scope
    key, open = finding["key"], finding["status"] == "undetermined"
    line = rule if isinstance(rule, Answered) else rule.line if open else None
    marked = _in_table(record, scope, (key, item.id)) or (line and _on_line(record, scope, key, line))
    if marked:
        found = _proposal(marked, scope, rule.clause if marked.key == key else item.clause)
    elif open and isinstance(rule, Limited) and (lacking := _perhaps_lacking(record, item, rule, judged)):
        finding["problems"], found = [lacking], lacking
        if (reason := trial.options.deviations.get(found["id"])) is None:
            return
        marked = _Marked(key, rule.measure.name, "not_applicable", reason, [])
    else:
        return
    said = MARK_NAMES[marked.mark]
    result = t(f"{said['zh']}（{marked.reason}）", f"{said['en']} ({marked.reason})")
    unanswered = open or finding["status"] == "not_applicable"
    if isinstance(rule, Answered) and rule.field.device and _lacks_device(marked):
        if unanswered:
            _become(judged, "fail", t(f"未装备（{marked.reason}）", f"not fitted ({marked.reason})"), [])
        return
    if marked.own_word:
        _become(judged, "not_applicable", result, [])
        return
    if marked.mark == "not_tested" and not unanswered:
        return
    accepted = found["id"] in trial.options.deviations
    judged.waiver = {
        "key": marked.key,
        "item": item.id,
        "machine": scope if item.scope == "machine" else None,
        "name": marked.name,
        "mark": marked.mark,
        "reason": marked.reason,
        "accepted": accepted,
        "problem": found,
    }
    if accepted and marked.mark == "not_applicable":
        _become(judged, "not_applicable", result, [])
    elif accepted:
        place = join((cells.scope_name(scope), marked.name), " · ", " · ")
        _become(
            judged,
            "undetermined",
            result,
            [problem("not_tested", about(place, result), rule.clause, marked.paths)],
        )
    elif unanswered:
        _become(judged, "undetermined", result, [found])


def _lacks_device(marked: _Marked) -> bool:
    return marked.mark == "not_applicable" and bool(_NOT_FITTED.search(marked.reason))


def _proposal(marked: _Marked, scope: str, clause: str) -> Problem:
    said = MARK_NAMES[marked.mark]
    cause = t(
        f"记为{said['zh']}（{marked.reason}），须经负责人认可",
        f"marked {said['en']} ({marked.reason}), which a lead must accept",
    )
    place = join((cells.scope_name(scope), marked.name), " · ", " · ")
    return problem("waiver", about(place, cause), clause, marked.paths)
