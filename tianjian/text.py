"""Words for people, in both of the product's languages."""

from collections.abc import Iterable
from typing import Literal

# pydantic reads typing.TypedDict only from Python 3.12 on.
from typing_extensions import TypedDict

Language = Literal["zh", "en"]


class Text(TypedDict):
    zh: str
    en: str


def t(zh: str, en: str) -> Text:
    return {"zh": zh, "en": en}


def same(text: str) -> Text:
    """Text that reads alike in both languages, such as a number with its unit."""
    return {"zh": text, "en": text}


def join(parts: Iterable[Text], zh: str = "；", en: str = "; ") -> Text:
    texts = list(parts)
    return t(zh.join(text["zh"] for text in texts), en.join(text["en"] for text in texts))
