"""What differs between two editions of a report: verdict, results, deviations and readings."""

from collections.abc import Iterator, Mapping

from tianjian.api.reports.case import BLANK, Case, Change, aside, pathless, phrase, place_name
from tianjian.standards import cells
from tianjian.standards.evaluation import STATUS_NAMES
from tianjian.text import Text, same, t

#: What a report states, by a key that lasts from one edition to the next: a name and a value.
_Statements = Mapping[object, tuple[Text, Text]]
_PHOTOS = t("原照片", "the old photo"), t("新照片", "a new photo")


def _findings(case: Case) -> _Statements:
    evaluation = case.evaluation
    stated: dict[object, tuple[Text, Text]] = {
        "verdict": (t("检验结论", "Conclusion"), evaluation["conclusion"]),
        "rules": (t("判定程序版本", "Version of the rules"), same(evaluation["rules"])),
    }
    for item in (*case.items("items"), *case.items("unclassified")):
        finding = aside(STATUS_NAMES[item["status"]]) if evaluation["basis"] != "results" else ""
        machine = aside(cells.scope_name(item["machine"])) if item["machine"] else ""
        stated[item["id"], item["machine"]] = (
            phrase(case.item_name(item), machine),
            phrase(item["result"], finding),
        )
    for use in evaluation["assumptions"]:
        stated["assumption", use["id"]] = use["title"], use["followed"]
    for each in evaluation["deviations"]:
        problem = each["problem"]
        stated["deviation", problem["id"]] = (
            pathless(problem["message"], problem["paths"]),
            same(each["reason"]),
        )
    return stated


def differences(old: Case, new: Case) -> Iterator[Change]:
    before, after = _findings(old), _findings(new)
    for key, (name, _) in {**before, **after}.items():
        was, now = (stated[key][1] if key in stated else same(BLANK) for stated in (before, after))
        if was != now:
            yield Change(name, was, now)
    for path in {**old.readings, **new.readings}:
        if old.readings.get(path) == new.readings.get(path):
            continue
        # A path that the standard lacks is in no report, and so is no change to one.
        evidence = cells.evidence(new.layout, path)
        if evidence and evidence.kind == "photo":
            was, now = (
                name if case.has(path) else same(BLANK)
                for case, name in zip((old, new), _PHOTOS, strict=True)
            )
            yield Change(place_name(new.layout, path), was, now)
        elif cells.locate(new.layout, path) or (evidence and evidence.kind != "confirmation"):
            yield Change(place_name(new.layout, path), old.value(path), new.value(path))
