"""Loaded by schemathesis, which by itself cannot send a PDF."""

from pathlib import Path

import schemathesis

schemathesis.serializer.alias("application/pdf", "application/octet-stream")


@schemathesis.hook
def before_call(context, case, kwargs):
    """The server makes the backup folder that it is given: keep that within the test's own."""
    if isinstance(case.body, dict) and "/" in str(case.body.get("folder")):
        case.body["folder"] = str(Path.cwd() / "second")
