import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest
from typer.main import get_command

from tianjian.api.cli import app

MANUAL = Path(__file__).parents[3] / "docs/cli.md"


def commands(group, prefix=""):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{prefix}{name} ")
        else:
            yield prefix + name, command


def flags(command):
    names = (name for parameter in command.params for name in parameter.opts + parameter.secondary_opts)
    return {name for name in names if name.startswith("--")}


def test_the_manual_has_every_command_with_every_flag_and_nothing_else():
    root = get_command(app)
    introduction, *parts = re.split(r"^### `(.+)`$", MANUAL.read_text(encoding="utf-8"), flags=re.MULTILINE)
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    assert sorted(sections) == sorted(dict(commands(root)))
    assert flags(root) <= set(re.findall(r"--[a-z-]+", introduction))
    for name, command in commands(root):
        usage = sections[name].split("```")[1]
        assert set(re.findall(r"--[a-z-]+", usage)) == flags(command), name


def test_every_command_s_help_has_both_languages_and_an_example():
    for name, command in commands(get_command(app)):
        assert re.search("[一-鿿].* / .*[a-z]", command.help, re.DOTALL), name
        assert f"tianjian {name}" in f"{command.help} {command.epilog}", name


def test_version(cli):
    assert cli("--version").stdout == f"tianjian {version('tianjian')}\n"


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (("serve", "--prot", "1"), 2, "没有这个选项: --prot"),
        (("--lang", "en", "srve"), 2, "No such command 'srve'. Did you mean 'serve'?"),
        (("serve", "--port", "70000"), 2, "取值不对 '--port'"),
        (("backup",), 2, "缺少参数 'FILE'"),
        (("import", "无此文件.sqlite"), 1, "无此文件.sqlite：找不到文件或目录"),
        (("--lang", "en", "verify", "."), 1, ".: Is a directory"),
        (("--lang", "en", "backup", "x", "--data", "typo"), 1, "There is no Tianjian store in typo."),
    ],
)
def test_a_mistake_is_one_line_and_leaves_nothing_behind(cli, tmp_path, arguments, status, message):
    done = cli(*arguments, check=False, env={"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (status, "", 1)
    assert done.stderr.startswith(message)
    assert not list(tmp_path.iterdir())


def test_the_command_line_loads_no_server_library_before_it_needs_one():
    code = "import sys, tianjian.api.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"fastapi", "sqlalchemy", "alembic", "typst", "openpyxl"} & set(loaded)
