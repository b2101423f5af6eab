"""A further standard is one new folder, or one installed package, with no change anywhere else."""

import json
import shutil
import subprocess
import sys
import uuid
from pathlib import Path

from pypdf import PdfReader

import tianjian
from tests.api.review.office import Trial, ok
from tests.support.server import run_cli, wait_for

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


def as_package(site, name="barrow_rules", source=None, entry=None):
    """Lays a package in `site` as pip does, and gives the environment in which it is installed."""
    (site / name).mkdir(parents=True)
    source = (FIFTH / "__init__.py").read_text(encoding="utf-8") if source is None else source
    (site / name / "__init__.py").write_text(source, encoding="utf-8")
    (info := site / f"{name}-1.0.dist-info").mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(f"[tianjian.standards]\n{name} = {entry or name}\n")
    return {"PYTHONPATH": site}


def test_packages_that_fail_to_load_are_named_and_stop_nothing(tmp_path, make_server):
    site, sound = tmp_path / "site", (FIFTH / "__init__.py").read_text(encoding="utf-8")
    broken = {
        "crashes": ("1 / 0", "ZeroDivisionError"),
        "exits": ("raise SystemExit(3)", "SystemExit"),
        "is_empty": ("", "no RULES"),
        "misnames": (sound.replace('"barrow"', '"../a b"'), "its id"),
        "usurps": (sound.replace('"barrow"', '"jbt6281"'), "another standard has its id"),
    }
    for name, (source, _) in broken.items():
        as_package(site, name, source)
    env = as_package(site, entry="barrow_rules:RULES")
    server = make_server(env=env)
    layouts = ok(server.client("tester1").get("/api/v1/layouts"))
    assert "Wheelbarrows" in str(layouts) and "Tea pluckers" in str(layouts)
    refused = run_cli("example", "crashes", env=env, check=False)
    for name, (_, cause) in broken.items():
        assert name in refused.stderr and cause in refused.stderr
        wait_for(lambda name=name: name in server.output, f"a word on {name}")


def test_trials_under_a_package_that_is_removed_stay_whole(tmp_path, make_server):
    env = as_package(tmp_path / "site")
    readings = json.loads(run_cli("example", "barrow", env=env).stdout)["readings"]

    def serve(**options):
        server = make_server(data=tmp_path / "data", **options)
        roles = {"tester1": "tester", "lead1": "lead", "lead2": "lead", "admin": "admin"}
        people.update({name: server.client(name, role) for name, role in roles.items()})
        return server

    people = {}
    server, issued, open = serve(env=env), Trial(people, "barrow"), Trial(people, "barrow")
    ok(people["admin"].patch("/api/v1/lab", json={"name": "示例检验站"}))
    issued.write(readings)
    open.write(readings | {"setup/inspection": "commissioned", "setup/item/B1": "yes"})
    report = issued.approve().get("report.pdf").content
    assert people["lead1"].get("/api/v1/standards/barrow/record.xlsx").is_success
    server.stop()

    server = serve()
    open.write({"setup/commission/number": "W-1"})
    assert issued.get("report.pdf").content == report
    assert ok(open.get("trial.json"))["readings"]["m1/load/1/kg"] == readings["m1/load/1/kg"]
    wait_for(
        lambda: len(ok(people["lead1"].get("/api/v1/trials"))["trials"]) == 2, "both trials in the inbox"
    )
    assert [trial.get("desk").json().get("code") for trial in (issued, open)] == ["unknown_standard"] * 2
    server.cli("verify")
    server.stop()

    serve(env=env)
    assert (open.evaluation()["verdict"], open.evaluation()["basis"]) == ("pass", "items")
    assert ok(open.get("trial.json"))["readings"]["setup/commission/number"] == "W-1"


def test_the_bundle_judges_as_the_server_does_with_nothing_else_installed(tmp_path):
    judge = "from tianjian.standards import *\n"
    judge += "print([evaluate(id, standard(id).example()) for id in standard_ids()])"
    pack = """
import pathlib, sys
from tianjian.standards.bundle import sources
for name, content in sources().items():
    (path := pathlib.Path(sys.argv[1], name)).parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
"""

    def python(*arguments, path):
        env = {"PYTHONPATH": str(path), "PYTHONUTF8": "1"}
        return subprocess.check_output([sys.executable, *map(str, arguments)], env=env, cwd=tmp_path)

    site = as_package(tmp_path / "site")["PYTHONPATH"]
    here = python("-c", pack + judge, tmp_path / "bundle", path=site)
    assert python("-S", "-c", judge, path=tmp_path / "bundle") == here
    assert b"barrow@" in here
