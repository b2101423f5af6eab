"""The causes for which something is undetermined, in words."""

from collections.abc import Sequence
from hashlib import sha256

from tianjian.standards.cells import Cell, describe, table_name
from tianjian.standards.evaluation import Problem, ProblemCode, ways_out
from tianjian.standards.layout import Table
from tianjian.text import Text, t

#: A lead may accept a deviation in point count or conditions. A wrong or absent result is not one.
_ACCEPTABLE = ("too_few", "condition", "hold", "doubt", "waiver", "unfinished")


def problem(
    code: ProblemCode,
    message: Text,
    clause: str,
    paths: Sequence[str] = (),
    *,
    acceptable: bool = False,
    facts: Sequence[str] = (),
) -> Problem:
    """Stored acceptances name the id, so keep the English wording. `facts` are those that it leaves out."""
    stated = "\n".join((code, message["en"], *paths, *facts)).encode(errors="replace")
    acceptable = acceptable or code in _ACCEPTABLE
    return {
        "id": sha256(stated).hexdigest()[:16],
        "code": code,
        "message": message,
        "clause": clause,
        "paths": list(paths),
        "acceptable": acceptable,
        "ways": ways_out(code, acceptable),
    }


def about(place: Text, what: Text) -> Text:
    return t(f"{place['zh']}：{what['zh']}", f"{place['en']}: {what['en']}")


def in_cell(code: ProblemCode, cell: Cell, cause: Text) -> Problem:
    where = describe(cell)
    place = t(f"{where['zh']}（{cell.path}）", f"{where['en']} ({cell.path})")
    return problem(code, about(place, cause), cell.field.clause or cell.table.clause, [cell.path])


def in_table(code: ProblemCode, table: Table, scope: str, cause: Text, paths: Sequence[str] = ()) -> Problem:
    return problem(code, about(table_name(table, scope), cause), table.clause, paths)


def absent(cells: Sequence[Cell], code: ProblemCode = "missing") -> Problem:
    """Cells of one table that have not been recorded."""
    if len(cells) == 1:
        return in_cell(code, cells[0], t("未记录", "not recorded"))
    cause = t(f"缺 {len(cells)} 个数据", f"{len(cells)} readings are missing")
    return in_table(code, cells[0].table, cells[0].scope, cause, [cell.path for cell in cells])
