"""What the terminal says when the office changes under the server. Nothing here listens or connects."""

from contextlib import closing

import pytest
from cryptography import x509

from tests.api.lan.old_authority import write_old_authority
from tests.support.in_process import client_of
from tianjian.api.accounts import tokens, users
from tianjian.api.app import create_app
from tianjian.api.serving import address
from tianjian.api.serving.address import Network
from tianjian.api.serving.server import Service
from tianjian.api.settings import Settings
from tianjian.api.store.database import open_store


class Office:
    def __init__(self, store, data):
        self.store, self.data, self.addresses, self._said = store, data, [], []

    def start(self, names=(), **settings):
        network = Network("0.0.0.0", 8000, lan=True, names=names)
        service = Service(self.store, Settings(self.data, **settings), network, self._said.append)
        service.announce()
        return service

    def admin(self, **settings):
        with self.store.write() as conn:
            users.create_user(conn, "admin1", "admin")
            token = tokens.issue_token(conn, "admin1", "admin", tokens.new_device("test"))
        return client_of(create_app(self.store, Settings(self.data, **settings)), token)

    def terminal(self):
        """What was said since the last look."""
        said = "\n".join(text["en"] for text in self._said)
        self._said.clear()
        return said


@pytest.fixture
def office(tmp_path, monkeypatch):
    with closing(open_store(tmp_path / "data")) as store:
        office = Office(store, tmp_path / "data")
        monkeypatch.setattr(address, "office_addresses", lambda: office.addresses)
        yield office


def test_the_server_follows_the_network_and_warns_only_of_a_real_change(office):
    service = office.start()
    assert "no private network address" in office.terminal()

    office.addresses = ["192.168.1.20", "10.0.0.5"]
    service.follow_network()
    told = office.terminal()
    assert "open http://192.168.1.20:8000" in told
    assert "other addresses too (10.0.0.5)" in told
    assert "WARNING" not in told

    for office.addresses in ([], ["10.0.0.5", "192.168.1.20"]):
        service.follow_network()
        assert office.terminal() == ""

    office.addresses = ["192.168.1.77"]
    service.follow_network()
    assert "It was: https://192.168.1.20:8000\n  It is:  https://192.168.1.77:8000" in office.terminal()
    certificate = x509.load_pem_x509_certificate((office.data / "lan/server.pem").read_bytes())
    names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    assert "192.168.1.77" in {str(name.value) for name in names}


def test_an_address_given_by_name_that_the_computer_has_lost(office):
    office.addresses = ["192.168.1.20"]
    office.start(["192.168.1.20"])
    assert "WARNING" not in office.terminal()
    office.addresses = ["192.168.1.77"]
    office.start(["192.168.1.20"])
    assert "WARNING: 192.168.1.20 is not one of this computer's" in office.terminal()


def test_a_backup_disk_that_is_gone_is_told_to_the_terminal_and_the_admin(office):
    (office.data / "usb").write_text("not a folder")
    folder = office.data / "usb/backups"
    office.start(backup_dir=folder).back_up()
    assert f"the daily backup failed. The backup folder {folder} cannot be written" in office.terminal()

    admin = office.admin(backup_dir=folder)
    assert admin.get("/api/v1/store").json()["backup_overdue"]
    assert admin.post("/api/v1/store/backups").json()["code"] == "backup_folder"


def test_an_authority_of_the_old_kind_is_told_to_the_terminal_and_the_admin(office):
    write_old_authority(office.data / "lan/authority.pem")
    office.start()
    advice = office.admin().get("/api/v1/store").json()["authority_advice"]["en"]
    assert "remove Tianjian CA 0A0B0C" in advice
    assert advice in office.terminal()


def test_a_second_folder_gets_daily_backups_and_its_absence_is_told_once(office, tmp_path):
    service, admin, usb = office.start(), office.admin(), tmp_path / "U 盘"
    assert "own disk" in office.terminal()
    status = admin.put("/api/v1/store/second-folder", json={"folder": f' "{usb}" '}).json()
    assert (status["second"]["folder"], status["second"]["backup_overdue"]) == (str(usb), False)
    assert status["on_one_disk"], "a folder on the same disk does not end the warning"

    (first,) = usb.glob("*/daily-*.sqlite")
    first.rename(first.with_name("daily-20200101T000000Z.sqlite"))
    usb.rename(away := tmp_path / "unplugged")
    service.back_up()
    service.back_up()
    assert office.terminal().count(f"{usb} is not there") == 1
    assert not admin.get("/api/v1/store").json()["second"]["plugged_in"]
    assert not usb.exists()

    away.rename(usb)
    assert admin.get("/api/v1/store").json()["second"]["backup_overdue"]
    service.back_up()
    assert len(list(usb.glob("*/daily-*.sqlite"))) == 2
    assert admin.delete("/api/v1/store/second-folder").json()["second"] is None


def test_a_new_store_leaves_an_old_one_s_backups_on_the_same_disk_alone(office, tmp_path):
    choice = {"folder": str(tmp_path / "usb")}
    office.admin().put("/api/v1/store/second-folder", json=choice).raise_for_status()
    with closing(open_store(tmp_path / "new")) as store:
        Office(store, tmp_path / "new").admin().put("/api/v1/store/second-folder", json=choice)
    assert len({file.parent for file in tmp_path.glob("usb/*/daily-*.sqlite")}) == 2


def test_a_second_folder_that_cannot_serve_is_refused(office, tmp_path):
    admin = office.admin()
    (tmp_path / "file").touch()
    for folder, code in {
        "": "folder_not_absolute",
        "备份": "folder_not_absolute",
        f"{tmp_path}/a\0b": "folder_not_absolute",
        f"{tmp_path}/../{tmp_path.name}/data/more": "folder_in_data",
        f"{tmp_path}/file": "folder_unwritable",
        f"{tmp_path}/no disk/backups": "folder_unwritable",
        f"{tmp_path}/{'长' * 200}": "folder_unwritable",
    }.items():
        assert admin.put("/api/v1/store/second-folder", json={"folder": folder}).json()["code"] == code
    assert admin.get("/api/v1/store").json()["second"] is None
