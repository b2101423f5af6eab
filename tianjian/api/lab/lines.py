"""One line of text, as a person types or pastes it into a form."""

import unicodedata
from typing import Annotated

from pydantic import AfterValidator, StringConstraints


def _tidy(text: str) -> str:
    kept = (" " if unicodedata.category(char) in ("Cc", "Cs") else char for char in text)
    return " ".join("".join(kept).split())


Line = Annotated[str, StringConstraints(max_length=200), AfterValidator(_tidy)]
