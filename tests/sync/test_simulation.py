import json
import subprocess
import sys
from pathlib import Path

FAULTS = ("dropped_requests", "dropped_replies", "repeated_requests", "late_requests", "late_replies")


def test_no_reading_is_lost_and_all_copies_agree():
    command = [sys.executable, "-m", "tests.sync.simulation", "1", "10"]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    totals = json.loads(done.stdout)
    assert (totals["seeds"], totals["failed"]) == (10, [])
    assert totals["readings_saved"] > 300
    for fault in (*FAULTS, "wrong_clocks", "server_kills", "restores", "forgeries", "phones_lost"):
        assert totals[fault] > 0
    assert totals["brought_home_proved"] > 0
