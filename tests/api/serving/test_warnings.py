"""What the terminal says when the office changes under the server. Nothing here listens or connects."""

from contextlib import closing

import pytest
from cryptography import x509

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

    def terminal(self):
        """What was said since the last look."""
        said = "\n".join(text["en"] for text in self._said)
        self._said.clear()
        return said


@pytest.fixture
def office(tmp_path, monkeypatch):
    with closing(open_store(tmp_path)) as store:
        office = Office(store, tmp_path)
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

    with office.store.write() as conn:
        users.create_user(conn, "admin1", "admin")
        token = tokens.issue_token(conn, "admin1", "admin", tokens.new_device("test"))
    admin = client_of(create_app(office.store, Settings(office.data, backup_dir=folder)), token)
    assert admin.get("/api/v1/store").json()["backup_overdue"]
    assert admin.post("/api/v1/store/backups").json()["code"] == "backup_folder"
