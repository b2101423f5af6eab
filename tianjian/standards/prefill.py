"""What a model code says about the set-up. tests/vectors/prefill.json binds the app's twin of this."""

import re
import unicodedata
from collections.abc import Iterable

from tianjian.standards.layout import Prefill

MODEL = "setup/model"
LONGEST_CODE = 100


def prefill(rules: Iterable[Prefill], model: str) -> dict[str, str]:
    code = re.sub(r"\s", "", unicodedata.normalize("NFKC", model[:LONGEST_CODE]).upper())
    code = re.sub("[\u2010-\u2015\u2212]+", "-", code)
    values: dict[str, str] = {}
    for rule in rules:
        if rule.path not in values and (match := re.search(rule.pattern, code)):
            values[rule.path] = rule.value.replace("$1", match[1]) if "$1" in rule.value else rule.value
    return values
