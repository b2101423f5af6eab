"""The standards that are installed: every folder here that declares `RULES`, and those of other packages."""

import hashlib
import importlib
import pkgutil
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path

from tianjian.errors import Unreadable
from tianjian.standards.cells import natural
from tianjian.standards.engine.choosing import offered
from tianjian.standards.engine.rules import Rules
from tianjian.standards.layout import Layout
from tianjian.text import Text, join, t

#: The group of the entry points by which a package offers a standard: a module with `RULES`, or the `Rules`.
GROUP = "tianjian.standards"

_HERE = Path(__file__).parent
_SHARED = ("engine", "methods")
#: An id goes into addresses and the names of files.
_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,39}")


@dataclass(frozen=True)
class Standard:
    definition: Rules
    #: Its folder here, or the top-level name of the package that it comes from.
    folder: str
    entry: EntryPoint | None = None

    @property
    def layout(self) -> Layout:
        return offered(self.definition)

    def example(self) -> dict[str, str]:
        return self.definition.example()

    def files(self) -> dict[str, Path]:
        """Its own files, by their paths beneath an entry of `sys.path`."""
        name = self.folder if self.entry else f"{__package__}.{self.folder}"
        module, start = sys.modules[name], name.replace(".", "/")
        if not hasattr(module, "__path__"):
            return {f"{start}.py": Path(module.__file__ or "")}
        found = ((Path(root), path) for root in module.__path__ for path in Path(root).rglob("*"))
        return {
            f"{start}/{path.relative_to(root).as_posix()}": path
            for root, path in found
            if path.is_file() and "__pycache__" not in path.parts
        }

    @cached_property
    def rules(self) -> str:
        """The rules' version: a digest of the source that judges, so no change to it can go unnamed."""
        digest = hashlib.sha256()
        for _, path in sorted((shared_files() | self.files()).items()):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
        return f"{self.definition.layout.id}@{digest.hexdigest()[:10]}"


@dataclass(frozen=True)
class Failure:
    """A standard that could not be loaded. The others work without it."""

    name: str
    message: Text


def shared_files() -> dict[str, Path]:
    found = (path for folder in (".", *_SHARED) for path in (_HERE / folder).glob("*.py"))
    return {path.relative_to(_HERE.parents[1]).as_posix(): path for path in found}


def _offers() -> Iterator[tuple[str, EntryPoint | None]]:
    """Ours come first, so that no package can take the id of one."""
    for found in pkgutil.iter_modules([str(_HERE)]):
        if found.ispkg and found.name not in _SHARED:
            yield found.name, None
    for entry in sorted(entry_points(group=GROUP), key=lambda entry: (entry.name, entry.value)):
        yield entry.name, entry


def _load(name: str, entry: EntryPoint | None) -> Standard:
    found = entry.load() if entry else importlib.import_module(f"{__package__}.{name}")
    rules = getattr(found, "RULES", found)
    if not isinstance(rules, Rules):
        raise TypeError("it has no RULES of the class Rules")
    if not _ID.fullmatch(rules.layout.id):
        raise ValueError(f'its id "{rules.layout.id}" is not up to 40 letters, digits, dots and dashes')
    offered(rules)
    return Standard(rules, entry.module.partition(".")[0] if entry else name, entry)


@cache
def _installed() -> tuple[dict[str, Standard], list[Failure]]:
    standards: dict[str, Standard] = {}
    failed = []
    for name, entry in _offers():
        try:
            loaded = _load(name, entry)
            if standards.setdefault(id := loaded.definition.layout.id, loaded) is not loaded:
                raise ValueError(f'another standard has its id "{id}"')
        except (Exception, SystemExit) as error:
            source = f"{name} = {entry.value}" if entry else name
            cause = f"{type(error).__name__}: {error}"[:300]
            message = t(
                f"标准“{source}”未能载入：{cause}", f'The standard "{source}" could not be loaded: {cause}'
            )
            failed.append(Failure(name, message))
    # Ours first here too, so that the standard which examples use stays the same.
    order = sorted(standards, key=lambda id: (standards[id].entry is not None, natural(id)))
    return {id: standards[id] for id in order}, failed


def standard_ids() -> list[str]:
    return list(_installed()[0])


def failures() -> list[Failure]:
    return _installed()[1]


def standard(id: str) -> Standard:
    if found := _installed()[0].get(id):
        return found
    known = ", ".join(standard_ids())
    unknown = t(
        f"未知的标准“{id[:60]}”。可用的标准：{known}",
        f'Unknown standard "{id[:60]}". The standards are: {known}',
    )
    raise Unreadable("unknown_standard", join((unknown, *(each.message for each in failures())), "。", ". "))
