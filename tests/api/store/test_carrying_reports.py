"""An issued report is never lost and its number never reused, whatever a restore has to go on."""

import lzma
import shutil
from contextlib import closing, contextmanager
from hashlib import sha256
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import quote

import pytest

from tests.api.reports.cases import TEA, example
from tests.api.reports.office import Office, Trial, ok, refusal
from tests.support.in_process import client_of
from tests.support.server import Server
from tests.support.stores import execute
from tianjian.api.app import create_app
from tianjian.api.settings import Settings
from tianjian.api.store import last_numbers
from tianjian.api.store.database import STORE_FILE, open_store
from tianjian.api.store.move import move
from tianjian.api.store.report_copies import copy_out
from tianjian.api.store.restore import restore
from tianjian.api.store.snapshot import snapshot
from tianjian.api.store.verify import verify


class InProcess(Server):
    def _client(self, headers=None):
        return client_of(self.app, headers and headers["Authorization"].removeprefix("Bearer "))


@contextmanager
def opened(data):
    with closing(InProcess(data)) as server, server.store() as store:
        server.app = create_app(store, Settings(data))
        yield Office(server)
        assert verify(store).faults == []


def serial(report):
    return int(report["number"][-4:])


def year(report):
    return int(report["issued_at"][:4])


@pytest.fixture(scope="module")
def past(tmp_path_factory):
    """Report 1 is in the backup. After it: 2 amends 1; 3 is of a trial that the backup has open, and is
    withdrawn; 4 is of a trial that the backup lacks."""
    folder = tmp_path_factory.mktemp("past")
    with opened(folder / "data") as office:
        amended, withdrawn = office.trial(), office.trial()
        first = amended.issue()
        snapshot(folder / "data" / STORE_FILE, folder / "backup.sqlite")
        later = [
            amended.amend({"setup/model": "SYN-2"}, "型号有误"),
            withdrawn.issue(),
            office.trial().issue(),
        ]
        ok(office.lead.post(f"{withdrawn.url}/withdraw", json={"reason": "样品有误"}))
    return SimpleNamespace(folder=folder, reports=[first, *later])


@pytest.fixture
def data(past, tmp_path):
    shutil.copytree(past.folder, tmp_path, dirs_exist_ok=True)
    # As a server does when it starts.
    with closing(open_store(tmp_path / "data")) as store:
        copy_out(store, Settings(tmp_path / "data"))
    return tmp_path / "data"


def restored(data, **options):
    """What the command would say."""
    told = []
    restore(data.parent / "backup.sqlite", data, tell=told.append, **options)
    return told[0]["en"]


def trial_of(office, report):
    trial = Trial(office, TEA)
    trial.id, trial.url = report["trial_id"], f"/api/v1/trials/{report['trial_id']}"
    return trial


def assert_all_stand(office, reports):
    for report in reports:
        for kind in ("report", "record"):
            pdf = ok(office.lead.get(f"/api/v1/reports/{quote(report['number'], safe='')}/{kind}.pdf"))
            assert sha256(pdf).hexdigest() == report[f"{kind}_sha256"]
            assert ok(office.public.post(f"/api/v1{report['verify_path']}", content=pdf))["matches"] == kind
    pages = [office.public.get(report["verify_path"]).text for report in reports]
    assert reports[1]["number"] in pages[0]
    assert ["现行有效" in page for page in pages] == [False, True, False, True]
    assert "撤回" in pages[2]


def lose_copies(data):
    shutil.rmtree(data / "backups")


def lose_store(data):
    (data / STORE_FILE).unlink()


def ruin_store(data):
    (data / STORE_FILE).write_bytes((data / STORE_FILE).read_bytes()[:30_000])


def keep_only_copies_beside_the_backup(data):
    with closing(open_store(data)) as store:
        copy_out(store, Settings(data, backup_dir=data.parent))
    shutil.rmtree(data)


def spoil_a_copy(data):
    next(data.glob("backups/reports-*/*-0004_*/report.pdf")).write_bytes(b"%PDF")


@pytest.mark.parametrize(
    "mishap", [lose_copies, lose_store, ruin_store, keep_only_copies_beside_the_backup, spoil_a_copy]
)
def test_reports_come_from_the_replaced_store_or_from_their_copies(past, data, mishap):
    mishap(data)
    told = restored(data)
    assert ", ".join(report["number"] for report in past.reports[1:]) in told
    assert "go on from the last" in told
    with opened(data) as office:
        assert_all_stand(office, past.reports)


def test_each_trial_can_be_amended_or_approved_again_and_a_second_restore_loses_nothing(past, data):
    restored(data)
    with opened(data) as office:
        amended, withdrawn, absent = (trial_of(office, report) for report in past.reports[1:])
        absent.write(example(TEA) | {"setup/model": "SYN-9"})
        again = [amended.amend({"site/note/1/text": "补记"}, "补记"), withdrawn.issue(), absent.issue()]
        assert [serial(report) for report in again] == [5, 6, 7]
        assert [new["supersedes"] for new in again] == [old["number"] for old in past.reports[1:]]
        # What the carried report rested on came with it, so the change can be listed.
        assert example(TEA)["setup/model"] in absent.pdf().text

    lose_copies(data)
    restored(data)
    with opened(data) as office:
        assert [serial(report) for report in trial_of(office, again[0]).get("reports")] == [1, 2, 5]
        assert serial(office.trial().issue()) == 8


def test_with_neither_at_hand_a_lead_states_the_last_number_and_copies_found_later_fit_in(
    past, data, tmp_path
):
    usb = (data / "backups").rename(tmp_path / "usb")
    shutil.rmtree(data)
    assert "a lead must state" in restored(data)
    # The store that is in doubt itself cannot end the doubt.
    assert "a lead must state" in restored(data)
    with opened(data) as office:
        trial = trial_of(office, past.reports[2])
        trial.review()
        assert refusal(trial.sign("approve", office.approver)) == (409, "numbers_in_doubt")
        ok(office.lead.post("/api/v1/lab/numbers/last", json={"year": year(past.reports[0]), "serial": 4}))

    assert "go on from the last" in restored(data), "the statement outlives a restore"
    with opened(data) as office:
        assert serial(trial_of(office, past.reports[2]).issue()) == 5

    restored(data, backup_folders=[usb])
    with opened(data) as office:
        editions = trial_of(office, past.reports[2]).get("reports")
        assert [(each["edition"], serial(each)) for each in editions] == [(1, 3), (2, 5)]


def forget_the_backup_s_own_report(data):
    shutil.rmtree(next(data.glob("backups/reports-*/*-0001_*")))


def cut_a_row_short(data):
    next(data.glob("backups/reports-*/*-0004_*/reports.json")).write_text('{"number": ')


def keep_only_last_week_s_copy_of_the_folder(data):
    shutil.copytree(
        data / "backups", data.parent, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*-0004_*")
    )
    shutil.rmtree(data)


@pytest.mark.parametrize(
    "mishap",
    [spoil_a_copy, cut_a_row_short, forget_the_backup_s_own_report, keep_only_last_week_s_copy_of_the_folder],
)
def test_copies_that_may_not_be_whole_are_used_but_not_trusted_to_be_all(past, data, mishap):
    lose_store(data)
    mishap(data)
    told = restored(data)
    assert past.reports[2]["number"] in told
    assert "a lead must state" in told


def test_a_damaged_report_in_the_replaced_store_leaves_the_numbers_in_doubt(data):
    lose_copies(data)
    newest = "SELECT report_sha256 FROM reports WHERE serial = 4"
    execute(data / STORE_FILE, f"UPDATE report_documents SET pdf = x'00' WHERE sha256 = ({newest})")
    told = restored(data)
    assert "is damaged" in told
    assert "a lead must state" in told


def test_another_store_says_nothing_of_this_one_s_numbers_and_its_report_is_not_dropped_in_silence(
    past, data
):
    shutil.rmtree(data)
    with opened(data) as office:
        twin = office.trial().issue()
    told = restored(data)
    assert f"Another report has the number of report {twin['number']}" in told
    assert "a lead must state" in told
    assert len(list(data.glob("backups/reports-*/*-0001_*/report.pdf"))) == 1


def test_a_store_of_an_earlier_version_gives_up_its_report(tmp_path, cli):
    fixture = Path(__file__).parents[2] / "fixtures/0.2.0/server.sqlite.xz"
    (data := tmp_path / "data").mkdir()
    for file in (data / STORE_FILE, backup := tmp_path / "backup.sqlite"):
        file.write_bytes(lzma.decompress(fixture.read_bytes()))
    execute(backup, "DELETE FROM reports; DELETE FROM report_documents")
    assert "已找回" in cli("restore", backup, "--data", data).stdout
    with closing(open_store(data)) as store, store.read() as conn:
        assert conn.exec_driver_sql("SELECT count(*) FROM reports").scalar() == 1
        assert not last_numbers.doubted(conn)


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
def test_a_store_that_was_put_back_by_other_means_takes_the_copies_in_before_it_serves(
    past, data, kind, make_server, request
):
    shutil.copy(data.parent / "backup.sqlite", data / STORE_FILE)
    database = request.getfixturevalue("postgres").create(empty=True) if kind == "postgres" else None
    if database:
        move(data, database)
    office = Office(server := make_server(database=database))
    assert "已找回" in server.output
    assert_all_stand(office, past.reports)
    assert serial(office.trial().issue()) == 5
    assert len(list(data.glob("backups/reports-*/*/report.pdf"))) == 5
    server.cli("verify")


def test_a_report_is_issued_though_its_copy_fails_and_the_second_folder_catches_up(data, tmp_path):
    usb = tmp_path / "usb"
    with opened(data) as office:
        ok(office.admin.put("/api/v1/store/second-folder", json={"folder": str(usb)}))
        assert len(list(usb.glob("*/reports-*/*/withdrawals.json"))) == 1
        office.set(report_pattern="农机/检〔{year}〕{serial:03}号")
        away = usb.rename(tmp_path / "unplugged")
        lose_copies(data)
        (data / "backups").write_text("not a folder")
        report = office.trial().issue()

        away.rename(usb)
        status = ok(office.admin.get("/api/v1/store"))
        assert (status["reports_uncopied"], status["second"]["reports_uncopied"]) == (5, 1)
        (data / "backups").unlink()
        status = ok(office.admin.post("/api/v1/store/backups"))
        assert (status["reports_uncopied"], status["second"]["reports_uncopied"]) == (0, 0)

    lose_copies(data)
    lose_store(data)
    assert report["number"] in restored(data)
