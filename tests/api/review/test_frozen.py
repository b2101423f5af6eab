from contextlib import closing

import pytest

from tests.api.store.test_earlier_versions import VERSIONS, unpack
from tianjian.api.accounts.auth import Principal
from tianjian.api.review import retests, signoff
from tianjian.api.review.dossier import load
from tianjian.api.review.page import TrialPage, trial_page
from tianjian.api.store.database import STORE_FILE, open_store
from tianjian.api.store.verify import verify


@pytest.mark.parametrize("written_by", VERSIONS)
def test_a_trial_that_a_release_approved_is_shown_retested_and_withdrawn(written_by, tmp_path):
    facts = unpack(written_by, "server", tmp_path / STORE_FILE)
    with closing(open_store(tmp_path)) as store:
        with store.write() as conn:
            found = TrialPage.model_validate(trial_page(conn, facts["trial"], "lead1")).evaluation
            assert (found["basis"], found["issuable"], found["verdict"]) == ("lot", True, facts["verdict"])
            assert all(item["chosen"] for item in found["items"])
            retest = retests.begin(conn, facts["trial"], Principal("lead1", "", "lead", ""), "复检", ["B4"])
            assert load(conn, retest).readings["setup/retest_of"] == facts["report"]
            signoff.withdraw_report(conn, facts["trial"], "lead1", "样品混淆")
            assert load(conn, facts["trial"]).state == "withdrawn"
        assert verify(store).faults == []
