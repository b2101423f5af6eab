from uuid import uuid4

import pytest

from tests.api.sheets.books import find
from tests.api.sheets.forms import TILLING, sheet_of


@pytest.fixture
def lead(shared_server):
    return shared_server.client("sheets-lead", "lead")


@pytest.fixture
def left():
    """The heading of pass 1's left depths. Station n is n rows below it."""
    sheet = sheet_of(TILLING)
    heading = find(sheet, "左", find(sheet, "耕深").row)
    heading.offset(1).value = "12.40"
    return heading


@pytest.fixture
def model():
    """A model name that no other trial on the shared server has."""
    return f"SYN-{uuid4().hex[:8]}"
