"""Makes a folder from which a Windows PC with no internet installs and starts Tianjian."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PLATFORM = "win-amd64"
PYTHONS = ("3.11", "3.12", "3.13", "3.14")

#: What the office double-clicks. Their names are ASCII, which survives any zip program.
LAUNCHERS = {
    "start.cmd": '@"%~dp0scripts\\tasks.cmd" start --lan %*',
    "autostart-on.cmd": '@call "%~dp0scripts\\tasks.cmd" autostart --lan %* && pause',
    "autostart-off.cmd": '@call "%~dp0scripts\\tasks.cmd" autostart off && pause',
}


def pip(*arguments: str | Path) -> None:
    command = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", *map(str, arguments)]
    if subprocess.call(command):
        sys.exit("没有生成离线安装文件夹，原因见上。 The folder was not made; the cause is above.")


def fetch_wheels(wheels: Path, pythons: Sequence[str]) -> None:
    # Without the lock's markers: pip would judge them by this computer, and leave out what Windows needs.
    pins = re.findall(r"^[\w.-]+==\S+", (ROOT / "requirements.txt").read_text("utf-8"), re.MULTILINE)
    for python in pythons:
        print(f"Fetching wheels for Python {python}", file=sys.stderr, flush=True)
        target = ("--platform", PLATFORM.replace("-", "_"), "--python-version", python, "--only-binary=:all:")
        pip("download", "--no-deps", "--dest", wheels, *target, *pins)
    (wheels / "made-for.txt").write_text("".join(f"{PLATFORM} {each}\n" for each in pythons), "utf-8")


def add_scripts(folder: Path) -> None:
    (folder / "scripts").mkdir()
    for name in ("scripts/tasks.py", "scripts/autostart.py", "requirements.txt", "LICENSE"):
        shutil.copy(ROOT / name, folder / name)
    batches = {f"scripts/{file.name}": file.read_text("utf-8") for file in ROOT.glob("scripts/*.cmd")}
    for name, text in (batches | LAUNCHERS).items():
        (folder / name).write_text(text.rstrip() + "\n", "ascii", newline="\r\n")
    # With a byte order mark, by which an old Notepad knows UTF-8.
    manual = (ROOT / "docs/zh/office.md").read_text("utf-8")
    (folder / "README.txt").write_text(manual, "utf-8-sig", newline="\r\n")


def make(folder: Path, pythons: Sequence[str]) -> None:
    """The folder appears only when it is whole."""
    if folder.exists():
        sys.exit(f"{folder} 已存在，请给出新的文件夹名。 {folder} exists. Name a new folder.")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as beside:
        work = Path(beside, folder.name)
        fetch_wheels(work / "wheels", pythons)
        print("Building Tianjian and its app", file=sys.stderr, flush=True)
        pip("wheel", "--no-deps", "--wheel-dir", work / "wheels", ROOT)
        add_scripts(work)
        work.rename(folder)
    versions = ", ".join(pythons)
    print(
        f"请把 {folder} 和 64 位 Python（{versions} 之一）的安装程序复制到办公室电脑，再看其中的 README.txt。"
    )
    print(f"Copy {folder} to the office PC, with the installer of a 64-bit Python ({versions}).")


if __name__ == "__main__":
    parser = argparse.ArgumentParser("scripts/offline", description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=ROOT / "dist/tianjian-windows")
    parser.add_argument("--python", action="append", metavar="3.N", help=f"default: {', '.join(PYTHONS)}")
    given = parser.parse_args()
    make(given.folder.absolute(), given.python or PYTHONS)
