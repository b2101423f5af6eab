"""What each assumption's other reading would make of the trial."""

from collections.abc import Sequence
from dataclasses import replace

from tianjian.standards.cells import scope_name
from tianjian.standards.engine.items import JudgedItem, judge_item
from tianjian.standards.engine.lot import Lot, judge_lot
from tianjian.standards.engine.rules import Rules
from tianjian.standards.engine.working import Assumption, Trial
from tianjian.standards.evaluation import STATUS_NAMES, AssumptionUse, Notice
from tianjian.text import Text, join, t


def _displays(item: JudgedItem) -> dict[str, str]:
    return {part.finding["metric"] or "": part.metric["display"] for part in item.parts if part.metric}


def _change(name: Text, before: str, after: str) -> Text:
    old, new = STATUS_NAMES[before], STATUS_NAMES[after]
    return t(f"{name['zh']}由{old['zh']}变为{new['zh']}", f"{name['en']} from {old['en']} to {new['en']}")


def readings_of(assumption: Assumption, trial: Trial) -> tuple[Text, Text | None]:
    """The one that the lab follows, and the other."""
    if assumption.alternative and assumption.id in trial.options.alternatives:
        return assumption.alternative, assumption.default
    return assumption.default, assumption.alternative


def weigh(
    assumption: Assumption, rules: Rules, trial: Trial, items: Sequence[JudgedItem], lot: Lot
) -> tuple[AssumptionUse, Notice | None]:
    """`items` are the classified and the unclassified ones. Only those that rest on it are judged again."""
    followed, other = readings_of(assumption, trial)
    use: AssumptionUse = {
        "id": assumption.id,
        "title": assumption.title,
        "followed": followed,
        "other": other,
        "alternative": followed is not assumption.default,
        "decisive": False,
        "other_metrics": {},
        "why": assumption.why,
    }
    if other is None:
        return use, None
    flipped = replace(
        trial, options=replace(trial.options, alternatives=trial.options.alternatives ^ {assumption.id})
    )
    again = [judge_item(i.rule, flipped, i.scope) if i.rests_on(assumption.id) else i for i in items]
    changes = []
    for before, after in zip(items, again, strict=True):
        if after is not before:
            shown = _displays(before)
            use["other_metrics"] |= {
                key: new for key, new in _displays(after).items() if new != shown.get(key)
            }
        if after.status != before.status:
            name = join((scope_name(before.scope), before.rule.name), " · ", " · ")
            changes.append(_change(name, before.status, after.status))
    classified = set(rules.items)
    counted, others = (
        [item for item in again if (item.rule in classified) == side] for side in (True, False)
    )
    verdict = judge_lot(rules.lot, counted, flipped, others).verdict
    if verdict != lot.verdict:
        changes.append(
            _change(
                t("检验结论", "the verdict") if trial.record.choosing else t("整批结论", "the lot"),
                lot.verdict,
                verdict,
            )
        )
    if not changes:
        return use, None
    use["decisive"], listed, title = True, join(changes), assumption.title
    message = t(
        f"假定“{title['zh']}”影响判定。若改按“{other['zh']}”：{listed['zh']}。",
        f'The assumption "{title["en"]}" matters here. The other reading ({other["en"]}) changes {listed["en"]}.',
    )
    return use, {"code": "assumption", "level": "warning", "message": message, "paths": []}
