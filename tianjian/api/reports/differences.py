"""What differs between two editions of a report: verdict, results, deviations and readings."""

from collections.abc import Iterator, Mapping

from tianjian.api.reports.case import BLANK, Case, Change, aside, phrase, place_name
from tianjian.standards import cells
from tianjian.standards.evaluation import STATUS_NAMES
from tianjian.text import Text, same, t

#: What a report states, by a key that lasts from one edition to the next: a name and a value.
_Statements = Mapping[object, tuple[Text, Text]]


def _findings(case: Case) -> _Statements:
    evaluation = case.evaluation
    stated: dict[object, tuple[Text, Text]] = {
        "verdict": (t("综合判定", "Verdict"), STATUS_NAMES[evaluation["verdict"]]),
        "rules": (t("判定程序版本", "Version of the rules"), same(evaluation["rules"])),
    }
    for item in (*evaluation["items"], *evaluation["unclassified"]):
        number = f"{item['id']} " if item in evaluation["items"] else ""
        machine = aside(cells.scope_name(item["machine"])) if item["machine"] else ""
        result = phrase(item["result"], aside(STATUS_NAMES[item["status"]]))
        stated[item["id"], item["machine"]] = phrase(number, item["name"], machine), result
    for use in evaluation["assumptions"]:
        stated["assumption", use["id"]] = use["title"], use["followed"]
    for each in evaluation["deviations"]:
        stated["deviation", each["problem"]["id"]] = each["problem"]["message"], same(each["reason"])
    return stated


def differences(old: Case, new: Case) -> Iterator[Change]:
    before, after = _findings(old), _findings(new)
    for key, (name, _) in {**before, **after}.items():
        was, now = (stated[key][1] if key in stated else same(BLANK) for stated in (before, after))
        if was != now:
            yield Change(name, was, now)
    for path in {**old.readings, **new.readings}:
        if old.readings.get(path) != new.readings.get(path):
            yield Change(place_name(new.layout, path), old.value(path), new.value(path))
