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


def assert_serves_the_app(folder, *arguments):
    command = [folder / "bin/tianjian", "serve", "--port", "0", *arguments]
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
def test_installed_from_git_and_from_a_wheel_it_serves_the_built_app(tmp_path):
    source = commit_the_working_tree(tmp_path / "source")
    # pip keeps what it builds from a commit in its cache, so the app is built once for both.
    pip = (sys.executable, "-m", "pip", "-q", "--disable-pip-version-check", f"--cache-dir={tmp_path}/cache")
    from_git, from_wheel = (environment_with_dependencies(tmp_path / name) for name in ("git", "wheel"))
    run(*pip, "--python", from_git, "install", "--no-compile", source)
    run(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, source)
    (wheel,) = tmp_path.glob("tianjian-*.whl")
    run(*pip, "--python", from_wheel, "install", "--no-compile", "--no-index", wheel)
    shutil.rmtree(tmp_path / "source")

    assert_serves_the_app(from_git)
    # The demo judges every standard and issues reports, so it needs all that the wheel must carry.
    assert_serves_the_app(from_wheel, "--demo")
    (installed,) = from_wheel.glob("lib/*/site-packages/tianjian")
    tracked = run("git", "ls-files", "-z", cwd=ROOT / "tianjian").split("\0")
    assert [name for name in tracked if not (installed / name).exists()] == []
