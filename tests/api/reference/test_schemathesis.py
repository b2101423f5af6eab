"""Generated requests against every operation of a real server that holds the demo's trials.

TIANJIAN_FUZZ_EXAMPLES=100 makes a long run: that many examples an operation, boundary cases, both databases.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tianjian.api import demo

LONG = int(os.environ.get("TIANJIAN_FUZZ_EXAMPLES", "0"))
CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"

pytestmark = [] if LONG else [pytest.mark.sqlite_only]


def known_values(admin):
    """Ids that exist, without which most requests would end at a 404."""
    trials = admin.get("/api/v1/trials").json()["trials"]
    ids = [trial["id"] for trial in trials]
    return {
        "path.trial_id": ids,
        "path.absorbed_id": ids,
        "query.trial": ids,
        "path.number": [trial["report"] for trial in trials if trial["report"]],
        "path.instrument_id": [each["id"] for each in admin.get("/api/v1/instruments").json()],
        "body.version": [admin.get(f"/api/v1/trials/{id}/desk").json()["version"] for id in ids],
    }


def configuration(server, admin):
    lines = []
    for number, (parameter, values) in enumerate(known_values(admin).items()):
        lines += [
            f"dictionaries.d{number}.values = {json.dumps(values)}",
            f'parameters."{parameter}" = {{ dictionary = "d{number}", probability = 0.9 }}',
        ]
    spare = server.client("spare")
    # Left to itself, the run would sign out, revoke or demote its own user, and go on being refused.
    return "\n".join(
        [
            *lines,
            f"hooks = {json.dumps(str(Path(__file__).with_name('hooks.py')))}",
            'parameters."path.name" = "tester2"',
            'parameters."path.device" = "none"',
            f'headers.Authorization = "{admin.headers["Authorization"]}"',
            "[[operations]]",
            'include-name = "DELETE /api/v1/me/token"',
            f'headers.Authorization = "{spare.headers["Authorization"]}"',
        ]
    )


@pytest.mark.timeout(3600 if LONG else 600)
def test_no_request_gets_a_server_error_or_a_reply_that_the_schema_does_not_declare(server, tmp_path):
    with server.store() as store:
        demo.fill(store, server.url)
    admin = server.client("fuzzer", "admin")
    (tmp_path / "schemathesis.toml").write_text(configuration(server, admin))
    options = {
        "checks": CHECKS,
        "phases": "examples,coverage,fuzzing" if LONG else "examples,fuzzing",
        "max-examples": LONG or 3,
        "seed": 7,
        "generation-database": "none",
        "suppress-health-check": "all",
        "max-redirects": 0,
        "request-timeout": 120,
        "report-har-path": "run.har",
    }
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{server.url}/openapi.json"]
    command += [
        "--no-shrink",
        "--continue-on-failure",
        *(f"--{name}={value}" for name, value in options.items()),
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "Traceback" not in server.output

    statuses = [
        x["response"]["status"] for x in json.loads((tmp_path / "run.har").read_bytes())["log"]["entries"]
    ]
    assert sum(status < 300 for status in statuses) > len(statuses) / 5
    assert admin.get("/api/v1/store").is_success, "the run kept its rights to the end"
