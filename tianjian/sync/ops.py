"""An op, where it came from, and how one is read from untrusted data."""

import re
from datetime import UTC, datetime
from typing import NamedTuple
from uuid import uuid4

from tianjian.errors import Unreadable
from tianjian.sync import limits
from tianjian.text import Text, t

_UUID = re.compile(r"[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}")
_LOOSE_UUID = re.compile(r"(.{8})-?(.{4})-?(.{4})-?(.{4})-?(.{12})")
#: PostgreSQL cannot store NUL, and UTF-8 cannot encode half of a surrogate pair.
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


class Op(NamedTuple):
    """Sets one path. `replaces` names the ops that its author could see there."""

    id: str
    path: str
    #: None clears the cell.
    value: str | None
    replaces: tuple[str, ...]
    #: The author's clock, as ISO 8601 text. It may be wrong by years or lack a zone, and decides nothing.
    at: str
    reason: str | None = None


class Origin(NamedTuple):
    #: A login name.
    author: str
    device: str | None = None
    #: How the op came, in a word that its feature chooses: "sync" from a phone, "file" from a device file.
    source: str = "sync"
    #: Who handed the op in, where that was not its author.
    imported_by: str | None = None


class LoggedOp(NamedTuple):
    """An op as the server holds it."""

    id: str
    path: str
    value: str | None
    replaces: tuple[str, ...]
    at: str
    reason: str | None
    author: str
    device: str | None
    source: str
    imported_by: str | None
    #: From 1, without gaps, within its trial.
    position: int
    #: The server's clock, in UTC.
    received_at: str

    @property
    def op(self) -> Op:
        return Op(*self[:6])

    @property
    def origin(self) -> Origin:
        return Origin(*self[6:10])


class Rejection(NamedTuple):
    id: str
    code: str
    text: Text


def now() -> str:
    """The server's clock as text that sorts by time."""
    return datetime.now(UTC).isoformat(timespec="milliseconds")


def new_op(path: str, value: str | None, replaces: tuple[str, ...] = (), reason: str | None = None) -> Op:
    """An op made on the server. Refuses what a phone could not send either."""
    raw = {"id": str(uuid4()), "path": path, "value": value, "replaces": list(replaces), "reason": reason}
    return _checked(raw | {"at": now()})


def read_op(raw: object) -> Op | Rejection:
    try:
        return _checked(raw)
    except Unreadable as refusal:
        return Rejection(echo(raw.get("id") if isinstance(raw, dict) else None), refusal.code, refusal.text)


def read_id(raw: object) -> str | None:
    """A UUID in lower case with its dashes, or None if `raw` is not one."""
    if not isinstance(raw, str):
        return None
    if _UUID.fullmatch(raw):
        return raw
    parts = _LOOSE_UUID.fullmatch(raw.lower())
    dashed = "-".join(parts.groups()) if parts else ""
    return dashed if _UUID.fullmatch(dashed) else None


def echo(raw: object) -> str:
    """A bad id in a form that is safe to say back."""
    return UNSTORABLE.sub("\ufffd", str(raw)[:100]) if isinstance(raw, str | int) else ""


def _checked(raw: object) -> Op:
    if not isinstance(raw, dict):
        raise Unreadable("bad_op", t("记录必须是 JSON 对象。", "An op must be a JSON object."))
    id = read_id(raw.get("id"))
    if id is None:
        raise Unreadable("bad_id", t("记录的 id 必须是 UUID。", "An op's id must be a UUID."))
    path = _text(raw.get("path"), "path", limits.PATH_LENGTH)
    if not path:
        raise Unreadable("bad_path", t("记录的 path 不能为空。", "An op's path cannot be empty."))
    # A value that is left out is a mistake, not a wish to clear the cell.
    value, reason = raw.get("value", ...), raw.get("reason")
    return Op(
        id,
        path,
        None if value is None else _text(value, "value", limits.VALUE_LENGTH),
        _replaces(raw.get("replaces"), id),
        _time(raw.get("at")),
        None if reason is None else _text(reason, "reason", limits.REASON_LENGTH),
    )


def _text(raw: object, name: str, most: int) -> str:
    if not isinstance(raw, str):
        problem = t("必须是带引号的文本", "must be text, in quotes")
    elif len(raw) > most:
        problem = t(f"有 {len(raw)} 个字符，上限为 {most}", f"has {len(raw)} characters; the limit is {most}")
    elif not raw.isprintable() and UNSTORABLE.search(raw):
        problem = t("含有空字符或不完整的 Unicode 字符", "holds NUL or half of a Unicode character")
    else:
        return raw
    raise Unreadable(f"bad_{name}", t(f"记录的 {name} {problem['zh']}。", f"An op's {name} {problem['en']}."))


def _replaces(raw: object, own: str) -> tuple[str, ...]:
    if raw is None or raw == []:
        return ()
    if isinstance(raw, list) and len(raw) <= limits.REPLACES:
        ids = tuple(id for each in raw if (id := read_id(each)))
        if own in ids:
            raise Unreadable("replaces_itself", t("记录不能替换它自己。", "An op cannot replace itself."))
        if len(ids) == len(raw):
            return ids
    raise Unreadable(
        "bad_replaces",
        t(
            f"记录的 replaces 必须是至多 {limits.REPLACES} 个 UUID 的列表。",
            f"An op's replaces must be a list of at most {limits.REPLACES} UUIDs.",
        ),
    )


def _time(raw: object) -> str:
    text = _text(raw, "at", 40)
    try:
        datetime.fromisoformat(text)
    except ValueError:
        raise Unreadable(
            "bad_at", t("记录的 at 必须是 ISO 8601 时间。", "An op's at must be a time in ISO 8601.")
        ) from None
    return text
