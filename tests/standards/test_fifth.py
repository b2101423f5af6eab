"""A further standard is one new folder, with no change anywhere else."""

import json
import shutil
import uuid
from pathlib import Path

from pypdf import PdfReader

import tianjian

FIFTH = Path(__file__).parent / "fifth"


def test_a_standard_in_one_folder_is_served_judged_converted_and_reported(tmp_path, make_server):
    package = shutil.copytree(Path(tianjian.__file__).parent, tmp_path / "site/tianjian")
    shutil.copytree(FIFTH, package / "standards/barrow")
    server = make_server(env={"PYTHONPATH": tmp_path / "site", "PYTHONSAFEPATH": 1})
    client = server.client("lead1", "lead")
    assert "Wheelbarrows" in client.get("/api/v1/layouts").text

    trial = json.loads(server.cli("example", "barrow").stdout)
    trial["readings"] |= {"m1/load/1/kg": "90", "m1/load/2/kg": "95", "m1/load/3/kg": "100"}
    id, at = str(uuid.uuid4()), "2026-05-06T08:00:00Z"
    ops = [
        {"id": str(uuid.uuid4()), "path": path, "value": value, "replaces": [], "at": at}
        for path, value in trial["readings"].items()
    ]
    client.post(
        "/api/v1/sync", json={"trials": [{"id": id, "standard": "barrow", "cursor": None, "ops": ops}]}
    ).raise_for_status()
    result = client.get(f"/api/v1/trials/{id}/evaluation").json()
    assert (result["verdict"], result["classes"]["B"]["failed"], result["metrics"]["m1/load"]["value"]) == (
        "pass",
        1,
        "95",
    )

    (tmp_path / "trial.json").write_text(json.dumps(trial))
    server.cli("convert", tmp_path / "trial.json", tmp_path / "trial.xlsx")
    server.cli("report", tmp_path / "trial.xlsx", "-o", tmp_path / "report.pdf")
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages)
    assert "平均载质量" in text and "95.0" in text
