"""The instruments that a sheet's 仪器 cell names, found in the lab's register."""

import re
import unicodedata
from collections.abc import Sequence

from tianjian.api.lab.instruments import Instrument
from tianjian.api.sheets.entries import clip
from tianjian.text import Text, t

_CODE = re.compile(r"[a-z0-9]+(?:[-.][a-z0-9]+)*")
_SHORTEST_CODE = 3


def _plain(text: str) -> str:
    return re.sub("[‐-―−_]", "-", unicodedata.normalize("NFKC", text).lower())


def _pattern(code: str) -> str:
    """Finds YQ-016 as YQ016 and yq 016, but not in YQ-0161, YQ-016-2 or XYQ-016."""
    parts = re.findall(r"[a-z]+|[0-9]+|[^\W_]", _plain(code))
    spelt = "[-./ ]?".join(map(re.escape, parts)) if parts else "(?!)"
    return rf"(?<![a-z0-9])(?<![a-z0-9][-.]){spelt}(?![-.]?[a-z0-9])"


def _codes(text: str) -> list[str]:
    return [code for code in _CODE.findall(text) if re.match("[a-z].*[0-9]", code)]


def _by_number(text: str, instrument: Instrument) -> bool:
    """A number of digits alone could be any figure of a remark, so it needs the name beside it."""
    for code in (instrument.number, instrument.serial):
        distinct = len(code) >= _SHORTEST_CODE and (not code.isdecimal() or len(code) > 5)
        if re.search(_pattern(code), text) and (distinct or _plain(instrument.name) in text):
            return True
    return False


def _by_name(text: str, instrument: Instrument) -> bool:
    """Only if nothing else is said: any further word or number may tell of another instrument."""
    rest = re.sub(_pattern(instrument.model), "", text.replace(_plain(instrument.name), ""))
    return rest != text and not re.search(r"\w", rest.replace("仪器", "").replace("型", ""))


def _unmatched(piece: str, candidates: Sequence[Instrument]) -> Text:
    shown, labels = clip(piece.strip()), [clip(each.label) for each in candidates[:5]]
    if labels:
        return t(
            f"“{shown}”未能对应到台账中的一台仪器（可能是：{'、'.join(labels)}），校准状态未核查。请写明仪器编号",
            f'"{shown}" is not matched to one instrument of the register (it may be: {"; ".join(labels)}), '
            "so its calibration is not checked. Write its number",
        )
    return t(
        f"“{shown}”未能在仪器台账中找到，只作为备注导入。如果这是仪器，其校准状态未核查：请写明台账中的编号",
        f'"{shown}" is not matched to the instrument register, and is imported as a note alone. If it is an '
        "instrument, its calibration is not checked: write its number from the register",
    )


def _only_one(text: str, register: Sequence[Instrument]) -> Instrument | None:
    """A 声级计 is not the register's 声级计 if that also has a 声级计（备用）."""
    exact = [each for each in register if _by_name(text, each)]
    kin = [other for each in exact for other in register if each.name in other.name]
    return exact[0] if len(kin) == 1 else None


def named(note: str, register: Sequence[Instrument]) -> tuple[list[Instrument], list[Text]]:
    """The instruments that the note names, and what is to be said of each other part of it."""
    found: dict[str, Instrument] = {}
    unmatched: list[Text] = []
    for part in re.split("[\n;；。、]", note[:1000]):
        numbered = [each for each in register if _by_number(_plain(part), each)]
        found |= {each.id: each for each in numbered}
        known = _plain(" ".join(f"{x.name} {x.number} {x.serial} {x.model}" for x in numbered))
        # A comma may part two instruments, or one's name from its number.
        pieces = list(filter(str.strip, re.split("[,，+]|以?及|和", part)))
        remark = not numbered and not any(_only_one(_plain(piece), register) for piece in pieces)
        for piece in [part] if remark and pieces else pieces:
            text = _plain(piece).strip()
            if text in known or any(_by_number(text, each) for each in numbered):
                strangers = (code for code in _codes(text) if not re.search(_pattern(code), known))
                unmatched += (_unmatched(code.upper(), ()) for code in strangers)
            elif (one := _only_one(text, register)) and not re.search(
                "[0-9]", _plain(part).replace(text, "")
            ):
                found[one.id] = one
            else:
                alike = [
                    x for x in register if _plain(x.name) in text or text in _plain(f"{x.name} {x.model}")
                ]
                unmatched.append(_unmatched(piece, alike))
    return list(found.values()), unmatched
