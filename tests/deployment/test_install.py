"""Installs Tianjian outside the checkout, as a user would. The build needs the package registries."""

import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from importlib.metadata import distribution
from pathlib import Path

import httpx
import pytest

from scripts import offline
from tests.support.server import environment

ROOT = Path(__file__).parents[2]


def run(*command, cwd=None):
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def commit_the_working_tree(folder):
    """A `git+file://` address of what a clone would hold, so with no built app."""
    names = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in names.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false")
    for step in (("init", "-q", "-b", "main"), ("add", "."), ("commit", "-qm", "test")):
        run(*git, *step, cwd=folder)
    return f"git+{folder.as_uri()}@{run('git', 'rev-parse', 'HEAD', cwd=folder).strip()}"


def environment_with_dependencies(folder):
    """Holds the locked runtime packages and no other. Linking them in is far cheaper than installing."""
    venv.create(folder, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": folder}))
    for name in re.findall(r"^([\w.-]+)==(?!.*win32)", (ROOT / "requirements.txt").read_text(), re.MULTILINE):
        installed = distribution(name)
        for top in {file.parts[0] for file in installed.files} - {"..", "__pycache__"}:
            if not (packages / top).exists():
                (packages / top).symlink_to(installed.locate_file(top))
    return folder


def assert_serves_the_app(folder, *command):
    command = [*command, "--port", "0"]
    env = environment({"PYTHONPATH": ""})
    with subprocess.Popen(command, cwd=folder, env=env, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            url = re.search(r"http://\S+", server.stdout.readline())[0]
            with httpx.Client(base_url=url, timeout=120, trust_env=False) as client:
                script = re.search(r'<script[^>]* src="([^"]+)"', client.get("/").text)[1]
                for path in (script, "/service-worker.js"):
                    assert "javascript" in client.get(path).raise_for_status().headers["content-type"]
                # All that the app keeps for offline use, its database engine included.
                kept = re.findall(r'"?url"?:\s*"([^"]+)"', client.get("/service-worker.js").text)
                assert any(name.endswith(".wasm") for name in kept)
                assert [name for name in kept if not client.get(f"/{name.lstrip('/')}").is_success] == []
        finally:
            server.kill()


@pytest.mark.timeout(900)
def test_installed_from_git_and_from_an_offline_folder_it_serves_the_built_app(tmp_path):
    source = commit_the_working_tree(tmp_path / "source")
    # pip keeps what it builds from a commit in its cache, so the app is built once for both.
    pip = (sys.executable, "-m", "pip", "-q", "--disable-pip-version-check", f"--cache-dir={tmp_path}/cache")
    from_git, folder = environment_with_dependencies(tmp_path / "git"), tmp_path / "田检 离线"
    run(*pip, "--python", from_git, "install", "--no-compile", source)
    run(*pip, "wheel", "--no-deps", "--wheel-dir", folder / "wheels", source)
    shutil.rmtree(tmp_path / "source")
    assert_serves_the_app(from_git, from_git / "bin/tianjian", "serve")

    offline.add_scripts(folder)
    (folder / "wheels/made-for.txt").write_text("win-amd64 3.12\n")
    start = (sys.executable, folder / "scripts/tasks.py", "start")
    refused = subprocess.run(start, capture_output=True, encoding="utf-8")
    assert (refused.returncode, "is for one of: win-amd64 3.12" in refused.stderr) == (1, True)
    # Windows' wheels cannot be installed here. The demo judges every standard and issues reports, so it
    # needs all that Tianjian's own must carry.
    environment_with_dependencies(folder / ".venv")
    assert_serves_the_app(tmp_path, *start, "--demo")
    assert (folder / "tianjian-data/demo").is_dir()
    (installed,) = folder.glob(".venv/lib/*/site-packages/tianjian")
    tracked = run("git", "ls-files", "-z", cwd=ROOT / "tianjian").split("\0")
    assert [name for name in tracked if not (installed / name).exists()] == []


def test_a_checkout_under_a_chinese_name_starts_in_a_gbk_locale(tmp_path):
    # In UTF-8 this name is not valid GBK, which stopped Python itself.
    checkout = tmp_path / "农机站"
    for name in (
        "pyproject.toml",
        "README.md",
        "scripts/build_hook.py",
        "scripts/tasks.py",
        "tianjian/__init__.py",
    ):
        (checkout / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, checkout / name)
    assert Path("/usr/share/i18n/locales/zh_CN").exists(), "This test needs: apt-get install locales"
    run("localedef", "--inputfile=zh_CN", "--charmap=GBK", tmp_path / "zh_CN.GBK")
    gbk = environment({"LOCPATH": tmp_path, "LC_ALL": "zh_CN.GBK", "PYTHONPATH": ""})
    venv.create(checkout / ".venv", symlinks=True)
    python = checkout / ".venv/bin/python"

    def imported():
        code = "import locale, tianjian; print(locale.getencoding(), tianjian.__file__)"
        return subprocess.run([python, "-c", code], env=gbk, cwd="/", capture_output=True).stdout.decode()

    (packages,) = checkout.glob(".venv/lib/*/site-packages")
    (packages / "_tianjian.pth").write_text(str(checkout), "utf-8")
    assert sys.version_info >= (3, 12, 4) or not imported(), "as an earlier version left it"
    run(sys.executable, "-c", "import tasks; tasks.make_environment()", cwd=checkout / "scripts")
    run(sys.executable, "-m", "pip", "-q", "--python", python, "install", "--no-deps", "-e", checkout)
    assert imported() == f"GBK {checkout}/tianjian/__init__.py\n"
