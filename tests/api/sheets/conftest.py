from uuid import uuid4

import pytest


@pytest.fixture
def lead(shared_server):
    return shared_server.client("sheets-lead", "lead")


@pytest.fixture
def model():
    """A model name that no other trial on the shared server has."""
    return f"SYN-{uuid4().hex[:8]}"
