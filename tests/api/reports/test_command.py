"""`tianjian report`, with no server and no store."""

import json

import pytest

from tests.api.reports.cases import TEA, example
from tests.api.reports.pages import Pdf
from tianjian.api.sheets.trial_file import render

READINGS = example(**{"m1/safety/5.1.2": "fail", "m1/instrument/noise/a1": "声级计 YQ-012"})


@pytest.fixture
def trial(tmp_path):
    file = tmp_path / "试验.json"
    file.write_text(json.dumps({"format": 1, "standard": TEA, "readings": READINGS}))
    return file


def test_the_three_formats_give_the_same_draft_whatever_the_verdict(cli, trial, tmp_path):
    texts = []
    for suffix in (".json", ".csv", ".xlsx"):
        trial.with_suffix(suffix).write_bytes(render(suffix[1:], TEA, READINGS))
        cli("report", trial.with_suffix(suffix), "-o", "报告.pdf")
        pdf = Pdf((tmp_path / "报告.pdf").read_bytes())
        texts.append(pdf.text)
    assert len(set(texts)) == 1
    assert all("草稿未经批准" in page for page in pdf.pages)
    assert not pdf.lacks("综合判定：不合格", "声级计 YQ-012", "未与仪器台账核对")
    assert not (tmp_path / "tianjian-data").exists()


def test_the_raw_record_in_english(cli, trial, tmp_path):
    cli("report", trial, "-o", "record.pdf", "--record", "--lang", "en")
    assert not Pdf((tmp_path / "record.pdf").read_bytes()).lacks("Raw record", "92.2", "DRAFT")


@pytest.mark.parametrize(
    ("content", "output", "cause"),
    [
        (None, "out.pdf", "试验.json"),
        ('{"format": 1, "standard": "jbt6281", "readings": {', "out.pdf", "JSON"),
        ('{"format": 1, "standard": "jbt0", "readings": {}}', "out.pdf", "jbt0"),
        ('{"format": 1, "standard": "jbt6281", "readings": {}}', "nowhere/out.pdf", "找不到文件或目录"),
        ('{"format": 1, "standard": "jbt6281", "readings": {}}', "试验.json", "覆盖"),
    ],
    ids=["no file", "broken file", "unknown standard", "no folder", "over the trial"],
)
def test_a_refusal_is_one_message_and_writes_nothing(cli, tmp_path, content, output, cause):
    if content:
        (tmp_path / "试验.json").write_text(content)
    done = cli("report", "试验.json", "-o", output, check=False)
    assert done.returncode != 0
    assert cause in done.stderr
    assert len(done.stderr.splitlines()) == 1
    assert [file.read_text() for file in tmp_path.iterdir()] == ([content] if content else [])
