"""Serious faults and worse. A standard may count one like any other, and pass the machine."""

from typing import NamedTuple

from tianjian.api.reports.case import Case
from tianjian.api.reports.pdf.content import left
from tianjian.api.reports.pdf.document import Document
from tianjian.standards import cells
from tianjian.text import Text, t

_SEVERITY, _GRAVE = "severity", "serious"


class Fault(NamedTuple):
    day: Text
    unit: Text
    severity: Text
    what: Text


def grave(case: Case) -> list[Fault]:
    """The gravest first. A fault log lists its classes from the mildest up."""
    found = []
    for table in cells.tables(case.layout):
        classes = [choice.key for field in table.fields if field.key == _SEVERITY for choice in field.choices]
        for severity in reversed(classes[classes.index(_GRAVE) :]) if _GRAVE in classes else ():
            found += [
                Fault(*(case.value(row + key) for key in ("date", "unit", _SEVERITY, "what")))
                for row in case.rows(table.id)
                if case.stored(row + _SEVERITY) == severity
            ]
    return found


def chapter(doc: Document, case: Case) -> None:
    if found := grave(case):
        doc.chapter(t("严重及以上的故障", "Serious and graver faults"))
        head = [
            t("日期", "Date"),
            t("样机", "Machine"),
            t("故障类别", "Class"),
            t("故障现象", "What happened"),
        ]
        doc.table((24, 16, 24, 106), [head], [[*fault[:3], left(fault.what)] for fault in found], 8.5, 1.3)
