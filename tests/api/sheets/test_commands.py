"""`example`, `evaluate`, `convert` and `blank`: no server and no store."""

import json

import pytest

from tests.api.sheets.books import DEPTH, TILLER, sheet_names
from tianjian.api.sheets.terminal import width
from tianjian.standards import standard, standard_ids

ENGLISH = {"TIANJIAN_LANG": "en"}


@pytest.fixture
def trial(tmp_path):
    def write(changes=(), standard_id="jbt6281"):
        readings = standard("jbt6281").example() | dict(changes)
        content = {"format": 1, "standard": standard_id, "readings": readings}
        (tmp_path / "trial.json").write_text(json.dumps(content), encoding="utf-8")
        return "trial.json"

    return write


@pytest.mark.parametrize("standard_id", standard_ids())
def test_an_example_is_a_passing_type_inspection_of_two_machines(cli, tmp_path, standard_id):
    printed = cli("example", standard_id).stdout
    file = json.loads(printed)
    assert (file["format"], file["standard"]) == (1, standard_id)
    assert (file["readings"]["setup/inspection"], file["readings"]["setup/machines"]) == ("type", "2")
    assert "synthetic" in printed
    # As PowerShell's ">" saves it.
    (tmp_path / "a.json").write_text(printed, encoding="utf-16")
    done = cli("evaluate", "a.json", "--json")
    evaluation = json.loads(done.stdout)
    assert (evaluation["verdict"], evaluation["conflicts"], done.stderr) == ("pass", [], "")
    assert evaluation.keys() >= {"classes", "items", "metrics", "notices"}


def test_output_files_are_utf8_whatever_the_terminal_is(cli, tmp_path):
    narrow = {"PYTHONIOENCODING": "gbk"}
    assert cli("example", "jbt6281", "-o", "a.json", env=narrow).stdout == ""
    assert "采茶机" in (tmp_path / "a.json").read_text(encoding="utf-8")
    assert cli("evaluate", "a.json", "--json", "-o", "b.json", env=narrow).stdout == ""
    assert json.loads((tmp_path / "b.json").read_text(encoding="utf-8"))["verdict"] == "pass"
    assert "不能覆盖" in cli("evaluate", "a.json", "-o", "./a.json", check=False).stderr


def test_convert_through_every_format_changes_nothing(cli, tmp_path, trial):
    for source, target in ((trial(), "a.xlsx"), ("a.xlsx", "a.CSV"), ("a.CSV", "a.json")):
        cli("convert", source, target)
    before, after = (json.loads((tmp_path / name).read_bytes()) for name in ("trial.json", "a.json"))
    assert after == before
    assert json.loads(cli("evaluate", "a.xlsx", "--json").stdout)["verdict"] == "pass"


def test_evaluate_prints_a_table_that_fits_and_exits_0_on_a_failure(cli, trial):
    lines = cli("evaluate", trial({"m2/safety/5.1.2": "fail"}), env={"COLUMNS": 100}).stdout.splitlines()
    header = next(line for line in lines if line.startswith("项目"))
    row = next(line for line in lines if line.split()[:2] == ["A1", "m2"])
    assert header.split() == ["项目", "样机", "名称", "条款", "要求", "结果", "判定"]
    assert width(header.removesuffix("判定")) == width(row.removesuffix("不合格")) < 100
    assert lines[-1] == "判定结论：不合格"


def test_a_trace_shows_the_readings_and_the_comparison(cli, trial):
    printed = cli("evaluate", trial(), "--trace", "m1/A2", env=ENGLISH).stdout
    assert "≥ 78" in printed
    assert "m1/sample/1/1/intact_g = " in printed


def test_an_unreadable_number_and_an_unknown_path_are_named_and_nothing_passes_on_them(cli, trial):
    path = "m1/sample/1/1/intact_g"
    done = cli("evaluate", trial({path: "8o.5", "m1/sampel/1": "3"}), env=ENGLISH)
    unreadable, unknown = done.stderr.splitlines()
    assert unreadable.startswith("trial.json: reading ")
    assert unreadable.endswith(f'({path}): "8o.5" is not a number')
    assert unknown.endswith("(m1/sampel/1): JB/T 6281 has no such path")
    assert done.stdout.endswith("Verdict: undetermined\n")


@pytest.mark.parametrize(
    ("arguments", "content", "words"),
    [
        (("example", "jbt1"), "", ("jbt1", "jbt6281")),
        (("evaluate", "a.json"), '{"standard": "jbt1", "readings": {}}', ('a.json: "standard"', "jbt1")),
        (("evaluate", "a.json"), '{\n"readings" {}}', ("a.json: Line 2, column 12", "':'")),
        (("evaluate", "b.json"), "", ("b.json", "No such file")),
        (("convert", "a.json", "b.xls"), "", ("b.xls", ".json / .csv / .xlsx")),
        (
            ("convert", "a.json", "b.csv"),
            f'{{"standard": "{TILLER}", "readings": {{"{DEPTH}": "1", "{DEPTH}": "2"}}}}',
            (DEPTH, "given twice"),
        ),
    ],
)
def test_a_refusal_is_one_message_with_the_place_and_the_cause(cli, tmp_path, arguments, content, words):
    (tmp_path / "a.json").write_text(content)
    done = cli(*arguments, env=ENGLISH, check=False)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (1, "", 1)
    assert all(word in done.stderr for word in words), done.stderr
    assert [file.name for file in tmp_path.iterdir()] == ["a.json"]


def test_blank(cli, tmp_path):
    cli("blank", "JB/T 6281", "a.xlsx", "--machines", "1")
    names = sheet_names((tmp_path / "a.xlsx").read_bytes())
    assert names == [
        "基本信息",
        "试验地",
        "1号 样机检查",
        "1号 空运转与噪声",
        "1号 性能试验",
        "可靠性试验",
        "委托、分包与未检（选填）",
    ]
