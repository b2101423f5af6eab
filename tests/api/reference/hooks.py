"""Loaded by schemathesis, which by itself cannot send a PDF."""

import schemathesis

schemathesis.serializer.alias("application/pdf", "application/octet-stream")
