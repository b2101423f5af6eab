"""Text that was once read in the wrong encoding, as PowerShell's `>` reads a program's output."""

import re

from tianjian.api.sheets.entries import clip
from tianjian.text import Text, t

_FOREIGN = re.compile(r"[^\x00-\x7f]+")
_LOST = re.compile(r"\ufffd|锟斤拷|\A[^\u4e00-\u9fff]*\?{3}")
_LONGEST = 400


def _common(text: str) -> int:
    """How many of its characters are everyday Chinese ones."""
    return sum("\u4e00" <= letter <= "\u9fff" and bool(letter.encode("gb2312", "ignore")) for letter in text)


def _undone(text: str, taken_for: str, written_in: str) -> str | None:
    try:
        if taken_for == "gb18030":  # Windows reads the byte 0x80 as €.
            data = b"\x80".join(part.encode(taken_for) for part in text.split("€"))
        else:  # And it lets through the bytes that a code page lacks.
            data = b"".join(x.encode("latin-1" if "\x80" <= x <= "\x9f" else taken_for) for x in text)
    except UnicodeEncodeError:
        return None
    return data.decode(written_in, "replace")


def _original(text: str) -> str | None:
    for taken_for in ("gb18030", "cp1252", "cp437"):
        if undone := _undone(text, taken_for, "utf-8"):
            # A character at the end of each run may have lost a byte.
            runs = _FOREIGN.findall(undone)
            whole = "".join(run.removesuffix("\ufffd") for run in runs)
            needed = 1 if taken_for != "gb18030" or "\ufffd?" in undone else 2
            if _common(whole) >= max(needed, len(whole) / 2) and whole.count("\ufffd") <= text.count("?") * 2:
                return undone
    undone = _undone(text, "cp1252", "gb2312") if re.search("[\xa1-\xfe]{4}", text) else None
    return undone if undone and "\ufffd" not in undone and _common(undone) >= 2 else None


def garbled(text: str) -> Text | None:
    """Why the text cannot be what somebody wrote, if it cannot."""
    sample = text[:_LONGEST]
    original = None if sample.isascii() else _original(sample)
    if not (original or _LOST.search(sample)):
        return None
    shown, meant = clip(text), clip((original or "").replace("\ufffd", ""))
    guess = t(meant and f"（原文可能是“{meant}”）", meant and f' (it may have been "{meant}")')
    return t(
        f"“{shown}”是乱码{guess['zh']}：文件曾按错误的编码转存，"
        "如 PowerShell 的 >。请用 -o 重新写出文件，或重新输入",
        f'"{shown}" is garbled{guess["en"]}: the file has been through the wrong '
        "encoding, as under PowerShell's >. Write it again with -o, or type the text again",
    )
