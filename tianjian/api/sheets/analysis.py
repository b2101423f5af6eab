"""Trials as tidy SQLite tables, for Datasette or pandas. Nothing in them comes from the accounts."""

import os
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from pathlib import Path

from sqlite_utils import Database

from tianjian.api.review.dossier import Dossier, load
from tianjian.api.review.summaries import HEADING
from tianjian.api.sheets.results import verdict_on
from tianjian.api.store.database import Store
from tianjian.errors import Unavailable, Unreadable, WrongState
from tianjian.standards import cells, standard, standard_ids, values
from tianjian.standards.layout import INSPECTION
from tianjian.text import t

FORMAT = 1
_APPLICATION_ID = int.from_bytes(b"TJex")
_FACTS = HEADING | {"date": "site/date", "inspection": INSPECTION}

Record = Mapping[str, object]


def _text(*names: str) -> dict[str, type]:
    return dict.fromkeys(names, str)


_TABLES: dict[str, dict[str, type]] = {
    "trials": _text(
        "id", "standard", "rules", "state", "verdict", "report", *_FACTS, "created_at", "changed_at", "basis"
    ),
    "readings": _text("trial_id", "path", "scope", "table_id", "row", "field", "value")
    | {"number": float}
    | _text("unit", "status", "author", "recorded_at"),
    "metrics": _text("trial_id", "metric", "scope", "key", "name_zh", "name_en", "value")
    | {"number": float}
    | _text("display", "unit", "clause"),
    "items": _text(
        "trial_id", "item", "machine", "class", "name_zh", "name_en", "clause", "limit", "result", "status"
    ),
    "fields": _text(
        "standard", "scope", "table_id", "field", "kind", "label_zh", "label_en", "unit", "clause"
    ),
}


def _trial(dossier: Dossier) -> Record:
    return {name: dossier.readings.get(path) for name, path in _FACTS.items()} | {
        "id": dossier.id,
        "standard": dossier.standard,
        "rules": dossier.evaluation["rules"],
        "state": dossier.state,
        "verdict": dossier.evaluation["verdict"] if verdict_on(dossier) else None,
        "basis": dossier.evaluation["basis"],
        "report": dossier.standing.report,
        "created_at": dossier.trial.created_at,
        "changed_at": dossier.trial.changed_at,
    }


def _cell(dossier: Dossier, path: str, value: str | None) -> Record:
    layout = dossier.layout
    cell = cells.locate(layout, path)
    if cell is None:
        evidence = cells.evidence(layout, path)
        if evidence is None:
            return {"status": "unknown"}
        return {"scope": evidence.scope, "table_id": evidence.table.id, "status": evidence.kind}
    record: dict[str, object] = {
        "scope": cell.scope,
        "table_id": cell.table.id,
        "row": "/".join(cell.index) or None,
        "field": cell.field.key,
        "unit": cell.field.unit or None,
        "status": "unreadable",
    }
    with suppress(Unreadable):
        stored = values.read(cell.field, value or "")
        if not values.impossible(cell.field, stored):
            record |= {"status": "ok", "number": float(stored) if cell.field.kind == "number" else None}
    return record


def _readings(dossier: Dossier) -> Iterator[Record]:
    for path, value in dossier.readings.items():
        op = next((op for op in dossier.merged.live.get(path, ()) if op.value == value), None)
        origin = {"author": op.author, "recorded_at": op.at} if op else {}
        yield {"path": path, "value": value, **origin, **_cell(dossier, path, value)}
    for path in dossier.conflicts:
        yield {"path": path, **_cell(dossier, path, None), "status": "conflict"}


def _metrics(dossier: Dossier) -> Iterator[Record]:
    for id, metric in dossier.evaluation["metrics"].items():
        scope, _, key = id.partition("/")
        yield {
            "metric": id,
            "scope": scope,
            "key": key,
            "name_zh": metric["name"]["zh"],
            "name_en": metric["name"]["en"],
            "value": metric["value"],
            "number": float(metric["value"]) if metric["value"] else None,
            "display": metric["display"],
            "unit": metric["unit"],
            "clause": metric["clause"],
        }


def _items(dossier: Dossier) -> Iterator[Record]:
    evaluation = dossier.evaluation
    for classified, items in ((True, evaluation["items"]), (False, evaluation["unclassified"])):
        for item in (item for item in items if item["chosen"]):
            yield {
                "item": item["id"],
                "machine": item["machine"],
                "class": item["id"][0] if classified else None,
                "name_zh": item["name"]["zh"],
                "name_en": item["name"]["en"],
                "clause": item["clause"],
                "limit": item["limit"]["zh"],
                "result": item["result"]["zh"],
                "status": None if evaluation["basis"] == "results" else item["status"],
            }


def _fields() -> Iterator[Record]:
    for id in standard_ids():
        for table in cells.tables(standard(id).layout):
            for field in (*table.once, *table.fields):
                yield {
                    "standard": id,
                    "scope": table.scope,
                    "table_id": table.id,
                    "field": field.key,
                    "kind": field.kind,
                    "label_zh": field.label["zh"],
                    "label_en": field.label["en"],
                    "unit": field.unit or None,
                    "clause": field.clause or table.clause,
                }


def _insert(db: Database, table: str, records: Iterable[Record]) -> None:
    """Rows as lists under a header, which sqlite-utils takes faster than dicts."""
    names = list(_TABLES[table])
    rows: list[Sequence[object]] = [names, *([record.get(name) for name in names] for record in records)]
    db.table(table).insert_all(rows)


def _fill(db: Database, store: Store, trial_ids: Iterable[str]) -> None:
    # The file is renamed into place only when it is whole, so it needs no journal.
    db.executescript(
        f"PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; "
        f"PRAGMA application_id = {_APPLICATION_ID}; PRAGMA user_version = {FORMAT};"
    )
    for name, columns in _TABLES.items():
        keys = [("trial_id", "trials", "id")] if "trial_id" in columns else None
        db.create_table(name, columns, pk="id" if name == "trials" else None, foreign_keys=keys)
    _insert(db, "fields", _fields())
    for trial_id in trial_ids:
        # One short transaction a trial: a long one would keep the server's write-ahead log growing.
        with store.read() as conn:
            dossier = load(conn, trial_id)
        _insert(db, "trials", [_trial(dossier)])
        for name, rows in (("readings", _readings), ("metrics", _metrics), ("items", _items)):
            _insert(db, name, ({"trial_id": dossier.id, **row} for row in rows(dossier)))
    db.index_foreign_keys()


def _check_replaceable(target: Path) -> None:
    """Stores, backups and device files end in .sqlite too."""
    with suppress(FileNotFoundError), target.open("rb") as file:
        header = file.read(72)
        if header and int.from_bytes(header[68:]) != _APPLICATION_ID:
            raise WrongState(
                "not_an_export",
                t(
                    f"{target} 已存在，且不是以前导出的文件，不予覆盖。请换一个文件名。",
                    f"{target} exists and is not an earlier export, so it is kept. Choose another name.",
                ),
            )


def write(store: Store, trial_ids: Iterable[str], target: Path) -> None:
    _check_replaceable(target)
    partial = target.with_name(f"{target.name}.{os.getpid()}.partial")
    partial.write_bytes(b"")
    try:
        with closing(Database(partial)) as db:
            _fill(db, store, trial_ids)
        partial.replace(target)
    except sqlite3.OperationalError as failure:
        raise Unavailable(
            "export_failed", t(f"无法写入 {target}：{failure}", f"{target} cannot be written: {failure}")
        ) from failure
    finally:
        partial.unlink(missing_ok=True)
