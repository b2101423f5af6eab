"""Writes the API's OpenAPI schema, from which the app's types are generated."""

import json
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from tianjian.api.app import create_app
from tianjian.api.settings import Settings
from tianjian.api.store.database import open_store

target = Path(sys.argv[1])
target.parent.mkdir(parents=True, exist_ok=True)
with tempfile.TemporaryDirectory() as folder, closing(open_store(Path(folder))) as store:
    target.write_text(json.dumps(create_app(store, Settings(Path(folder))).openapi()), encoding="utf-8")
