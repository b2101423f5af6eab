"""The source that judges, gathered so that another Python, such as a phone's, can run the very same rules."""

from pathlib import Path

import typing_extensions

from tianjian.standards.registry import GROUP, shared_files, standard, standard_ids

_PACKAGE = Path(__file__).parents[1]


def sources() -> dict[str, bytes]:
    """Every file that it takes to evaluate under the installed standards, by its path beneath `sys.path`."""
    standards = [standard(id) for id in standard_ids()]
    files = {f"tianjian/{name}": _PACKAGE / name for name in ("__init__.py", "errors.py", "text.py")}
    files |= {"typing_extensions.py": Path(typing_extensions.__file__), **shared_files()}
    for each in standards:
        files |= each.files()
    entries = "".join(f"{each.entry.name} = {each.entry.value}\n" for each in standards if each.entry)
    return {name: path.read_bytes() for name, path in sorted(files.items())} | {
        "standards-0.dist-info/METADATA": b"Name: standards\nVersion: 0\n",
        "standards-0.dist-info/entry_points.txt": f"[{GROUP}]\n{entries}".encode(),
    }
