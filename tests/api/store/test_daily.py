from datetime import UTC, datetime, timedelta

import pytest

from tests.support.server import wait_for
from tests.support.stores import add_trial
from tianjian.api.settings import Settings
from tianjian.api.store import daily
from tianjian.api.store.restore import verify_backup

MONDAY = datetime(2026, 5, 4, 1, 0, tzinfo=UTC)


def times(settings):
    return [backup.at for backup in daily.backups(settings)]


@pytest.mark.sqlite_only
def test_one_backup_a_day_is_made_and_only_the_newest_days_are_kept(store, tmp_path):
    settings = Settings(tmp_path / "data", backup_dir=tmp_path / "usb", keep_backups=3)
    settings.backup_dir.mkdir()
    (settings.backup_dir / "daily-mine.sqlite").write_text("somebody else's")
    for day in range(5):
        add_trial(store)
        for hour in (0, 4, 8):
            daily.back_up_if_due(store, settings, MONDAY + timedelta(days=day, hours=hour))
    assert times(settings) == [MONDAY + timedelta(days=day) for day in (4, 3, 2)]
    assert [verify_backup(backup.file).trials for backup in daily.backups(settings)] == [5, 4, 3]
    assert (settings.backup_dir / "daily-mine.sqlite").exists()

    # Asking for more on one day does not push the earlier days out.
    for hour in (9, 10, 11):
        daily.back_up(store, settings, MONDAY + timedelta(days=4, hours=hour))
    assert times(settings) == [MONDAY + timedelta(days=days) for days in (4 + 11 / 24, 3, 2)]


@pytest.mark.sqlite_only
def test_a_backup_made_under_a_wrong_clock_does_not_stop_later_ones(store, tmp_path):
    settings = Settings(tmp_path / "data")
    daily.back_up_if_due(store, settings, MONDAY + timedelta(days=365))
    daily.back_up_if_due(store, settings, MONDAY)
    assert daily.latest(settings, MONDAY).at == MONDAY


def test_the_server_backs_up_by_itself_and_shows_the_admin_the_age(make_server):
    server = make_server(env={"TIANJIAN_KEEP_BACKUPS": ""})
    admin = server.client("admin1", "admin")
    (made,) = wait_for(lambda: admin.get("/api/v1/store").json()["backups"])
    status = admin.get("/api/v1/store").json()
    assert (status["keep_backups"], status["backup_overdue"]) == (7, False)

    folder, old = server.data / "backups", datetime.now(UTC) - timedelta(days=3)
    (folder / made["name"]).rename(folder / f"daily-{old:%Y%m%dT%H%M%SZ}.sqlite")
    status = admin.get("/api/v1/store").json()
    assert (status["backup_age_s"] // 3600, status["backup_overdue"]) == (72, True)

    status = admin.post("/api/v1/store/backups").json()
    assert (len(status["backups"]), status["backup_overdue"]) == (2, False)
