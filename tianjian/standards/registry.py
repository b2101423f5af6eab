"""The standards that are installed: every folder here that declares `RULES`."""

import hashlib
import importlib
import pkgutil
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from tianjian.errors import Unreadable
from tianjian.standards.cells import natural
from tianjian.standards.engine.choosing import offered
from tianjian.standards.engine.rules import Rules
from tianjian.standards.layout import Layout
from tianjian.text import t

_HERE = Path(__file__).parent
_SHARED = ("engine", "methods")


@dataclass(frozen=True)
class Standard:
    definition: Rules
    folder: str

    @property
    def layout(self) -> Layout:
        return offered(self.definition)

    def example(self) -> dict[str, str]:
        return self.definition.example()

    @cached_property
    def rules(self) -> str:
        """The rules' version: a digest of the source that judges, so no change to it can go unnamed."""
        digest = hashlib.sha256()
        for folder in (".", *_SHARED, self.folder):
            for path in sorted((_HERE / folder).glob("*.py"), key=lambda path: path.name):
                digest.update(path.read_text(encoding="utf-8").encode())
        return f"{self.layout.id}@{digest.hexdigest()[:10]}"


@cache
def _installed() -> dict[str, Standard]:
    folders = [
        found.name
        for found in pkgutil.iter_modules([str(_HERE)])
        if found.ispkg and found.name not in _SHARED
    ]
    standards = [Standard(importlib.import_module(f"{__package__}.{name}").RULES, name) for name in folders]
    return {
        each.definition.layout.id: each
        for each in sorted(standards, key=lambda each: natural(each.definition.layout.id))
    }


def standard_ids() -> list[str]:
    return list(_installed())


def standard(id: str) -> Standard:
    if id not in _installed():
        known = ", ".join(_installed())
        raise Unreadable(
            "unknown_standard",
            t(
                f"未知的标准“{id[:60]}”。可用的标准：{known}",
                f'Unknown standard "{id[:60]}". The standards are: {known}',
            ),
        )
    return _installed()[id]
