"""Examples that no one model can carry: parameters that many routes share, and results that are computed."""

from typing import Any

from tianjian.api.lab.profile import Profile
from tianjian.api.review.inbox import InboxRow
from tianjian.standards import evaluate, standard, standard_ids
from tianjian.text import t

_TRIAL = "0e6f6a52-3c1d-4f0b-8a57-2f9d1c4b7e21"
_OP = "5b0c1f0e-8d0a-4a53-9d3b-0c6f3f1f7a10"
_PATH_PARAMETERS = {
    "trial_id": _TRIAL,
    "absorbed_id": "3b9d2c1e-7a40-4f6b-8e21-5c0d9a7f1b34",
    "name": "tester1",
    "sha256": "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08",
}


def _models() -> dict[str, object]:
    id = standard_ids()[0]
    readings = standard(id).example()
    whole = evaluate(id, readings)
    item = next(item for item in whole["items"] if len(item["trace"]) == 1 and item["trace"][0]["metric"])
    metric = item["trace"][0]["metric"] or ""
    shortened = {"items": [item], "unclassified": [], "metrics": {metric: whole["metrics"][metric]}}
    reply = {"id": _TRIAL, "cursor": "opaque", "more": False, "reset": False, "accepted": [_OP]}
    return {
        "Text": t("中文的说法", "The same in English"),
        "Evaluation": {**whole, **shortened, "assumptions": whole["assumptions"][:1]},
        "Seen": {"version": "the trial page's version"},
        "Approval": {"version": "the trial page's version", "mark": True},
        "MethodRead": {"wording": "the method's wording, as the lab's page gave it"},
        "Profile-Output": Profile(name="示例农机检验站", address="示例路 1 号").model_dump(),
        "SyncReply": {"trials": [{**reply, "rejected": [], "ops": []}]},
        "TrialJson": {"format": 1, "standard": id, "readings": dict(list(readings.items())[:4])},
        "InboxRow": InboxRow.model_validate(
            {
                "id": _TRIAL,
                "standard": id,
                "state": "submitted",
                "verdict": "pass",
                "stale": False,
                **{key: readings[f"setup/{key}"] for key in ("product", "model", "maker", "client")},
                **{key: readings[f"site/{key}"] for key in ("place", "date")},
                "changed_at": "2026-05-07T01:30:00Z",
                "report": None,
                **dict.fromkeys(("conflicts", "failed", "undetermined", "held"), 0),
            }
        ).model_dump(),
    }


def added(schema: dict[str, Any]) -> dict[str, Any]:
    for name, example in _models().items():
        schema["components"]["schemas"][name]["examples"] = [example]
    for operations in schema["paths"].values():
        for operation in operations.values():
            for parameter in operation.get("parameters", ()):
                if parameter["in"] == "path" and parameter["name"] in _PATH_PARAMETERS:
                    parameter.setdefault("example", _PATH_PARAMETERS[parameter["name"]])
    return schema
