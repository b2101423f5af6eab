"""What is made here for a Windows PC. None of it is run on one. The wheels need the package registry."""

import subprocess
import sys
from email import message_from_bytes
from importlib.metadata import requires
from zipfile import ZipFile

import pytest
from packaging.requirements import Requirement
from packaging.tags import compatible_tags, cpython_tags
from packaging.utils import canonicalize_name, parse_wheel_filename

from scripts import autostart, offline
from tests.support.server import environment

WINDOWS = {
    "os_name": "nt",
    "sys_platform": "win32",
    "platform_system": "Windows",
    "platform_machine": "AMD64",
    "python_version": "3.12",
    "python_full_version": "3.12.0",
}


def needs(wheel):
    with ZipFile(wheel) as archive:
        (name,) = (n for n in archive.namelist() if n.endswith(".dist-info/METADATA") and n.count("/") == 1)
        return message_from_bytes(archive.read(name)).get_all("Requires-Dist", [])


@pytest.mark.timeout(900)
def test_the_offline_folder_has_a_wheel_for_all_that_windows_needs(tmp_path):
    offline.fetch_wheels(tmp_path, ["3.12"])
    fitting = {
        *cpython_tags((3, 12), ["cp312"], ["win_amd64"]),
        *compatible_tags((3, 12), "cp312", ["win_amd64"]),
    }
    wheels = {}
    for file in tmp_path.glob("*.whl"):
        name, version, _, tags = parse_wheel_filename(file.name)
        assert tags & fitting, file.name
        wheels[name] = version, file

    wanted, seen = [(line, "") for line in requires("tianjian")], set()
    for line, extra in wanted:
        need = Requirement(line)
        if (line, extra) not in seen and (
            not need.marker or need.marker.evaluate(WINDOWS | {"extra": extra})
        ):
            seen.add((line, extra))
            version, file = wheels[canonicalize_name(need.name)]
            assert need.specifier.contains(version), line
            wanted += [(each, extra) for each in needs(file) for extra in ("", *need.extras)]
    assert any(line.startswith("colorama") for line, _ in seen), "one that only Windows needs"


def test_the_folder_s_batch_files_are_ascii_with_windows_line_ends(tmp_path):
    offline.add_scripts(tmp_path)
    batches = [file.read_bytes() for file in tmp_path.rglob("*.cmd")]
    assert len(batches) == 5
    assert all(each.isascii() and each.count(b"\n") == each.count(b"\r\n") > 0 for each in batches)


def test_starting_with_the_computer_is_turned_on_and_off(tmp_path):
    def turn(*flags):
        command = [sys.executable, offline.ROOT / "scripts/tasks.py", "autostart", *flags]
        subprocess.run(command, env=environment({"APPDATA": tmp_path}), check=True)

    turn("--lan", "--data", "D:\\田检 100%", "--backup-dir", "E:\\")
    (entry,) = tmp_path.glob("Microsoft/Windows/Start Menu/Programs/Startup/*.cmd")
    lines = entry.read_bytes().decode().split("\r\n")
    assert lines[1] == "chcp 65001 >nul"
    assert lines[3] == f'"{autostart.START}" "--lan" "--data" "D:\\田检 100%%" "--backup-dir" "E:\\\\"'
    turn("off")
    assert not entry.exists()
