"""The phone's whole evaluation is the server's, on trials as untidy as real ones. All chance is seeded."""

from random import Random

import pytest

from tests.api.reports.office import LAPSED, VALID, Office
from tests.standards.test_fifth import as_package
from tests.standards.test_untidy_properties import cut_short, worsened
from tests.standards.trials import VARIANTS
from tests.support.findings import phone_with_engine, wait_for_image
from tianjian.standards import assumptions, cells, standard, standard_ids
from tianjian.standards.evaluation import acceptable

TYPED = ["?!", "１２．５", "12,5", "-3", "1e999", " 7 ", "九", "😀", "0"]


def untidy(office, variant, instruments):
    chance = Random(f"{variant} on a phone")
    readings = cut_short(worsened(variant, chance), chance)
    measured = sorted(path for path in readings if path[0] == "m")
    readings.set({path: chance.choice(TYPED) for path in chance.sample(measured, 4)})
    readings.set({"m1/no_such_table/1/x": "1", "m9/serial": "9", "10": "digits alone", "__proto__": "x"})
    if chance.random() < 0.3:
        readings.choosing(
            *chance.sample([item.id for item in standard(readings.standard).definition.items], 6)
        )
    trial = office.trial(readings.standard, dict(chance.sample(sorted(readings.items()), len(readings))))
    trial.write(dict.fromkeys(chance.sample(measured, 3), "1.5"), by=office.colleague, unseen=True)
    trial.write(dict.fromkeys(chance.sample(measured, 2)), "cleared")
    layout = standard(readings.standard).layout
    tables = [f"m1/{each.id}" for each in cells.tables(layout) if each.measured and each.scope == "machine"]
    for instrument in instruments:
        trial.use(instrument, *chance.sample(tables, 2))
    offered = [each for each in acceptable(trial.get("evaluation")).values() if each["acceptable"]]
    if offered:
        trial.accept(chance.choice(offered), "认可")
    return trial


@pytest.mark.timeout(400)
def test_every_kind_of_machine_and_a_packaged_standard_are_judged_as_on_the_server(
    browsers, make_server, tmp_path
):
    server = make_server(env=as_package(tmp_path / "site"))
    office = Office(server)
    phone, app = phone_with_engine(browsers, server)
    office.set(alternatives=[each.id for each in assumptions() if each.alternative][::2])
    instruments = [office.instrument(LAPSED), office.instrument(VALID), {"id": "gone", "name": "旧秤"}]
    trials = [untidy(office, variant, instruments) for variant in VARIANTS]
    trials.append(office.trial("barrow", {"setup/machines": "1", "m1/load/1/kg": "90"}))
    app.sync()

    seen = []
    for trial in trials:
        seen.append(expected := trial.get("evaluation"))
        assert app.results(trial.id)["evaluation"] == expected
        if trial is trials[3]:
            wait_for_image(phone.page)
            phone.page.reload()

    assert {each["standard"] for each in seen} == {*standard_ids(), "barrow"}
    assert {each["verdict"] for each in seen} >= {"fail", "undetermined"}
    codes = {problem["code"] for each in seen for problem in acceptable(each).values()}
    assert codes >= {"missing", "conflict", "unreadable", "impossible", "hold", "doubt"}
    assert any(each["deviations"] for each in seen)
    assert any(use["alternative"] for each in seen for use in each["assumptions"])
