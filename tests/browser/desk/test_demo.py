from playwright.sync_api import expect

from tianjian.api import demo as demo_store
from tianjian.standards import standard_ids


def test_the_demo_shows_every_standard_and_every_stage(demo_trials):
    rows = demo_trials.values()
    assert {row["standard"] for row in rows} == set(standard_ids())
    assert {row["state"] for row in rows} == {"recording", "submitted", "returned", "reviewed", "approved"}
    assert {row["verdict"] for row in rows} == {"pass", "fail", "undetermined"}
    assert all(any(row[count] for row in rows) for count in ("conflicts", "doubts", "held", "report"))


def test_the_demo_holds_an_issued_commissioned_test_of_two_items(demo_trials, people):
    row = demo_trials["茶机三厂"]
    found = people["lead1"].get(f"/api/v1/trials/{row['id']}/evaluation").json()
    assert (row["state"], row["basis"], row["verdict"]) == ("approved", "items", "pass")
    assert [item["id"] for item in found["items"] if item["chosen"]] == ["A2", "B4"]


def test_the_demo_is_filled_once_and_apart_from_the_real_store(demo, people):
    assert [path.name for path in demo.data.iterdir()] == ["demo"]
    before = people["lead1"].get("/api/v1/instruments").json()
    with demo.store() as store:
        demo_store.fill(store, demo.url)
    assert people["lead1"].get("/api/v1/instruments").json() == before


def test_a_newcomer_signs_in_as_the_terminal_says_and_finds_a_trial(browsers, demo):
    assert "lead1" in demo.output and "tianjian-demo" in demo.output and "#/code/" not in demo.output
    page = browsers.desktop(demo, service_workers="block").goto()
    page.get_by_label("登录名").fill("lead1")
    page.get_by_label("密码", exact=True).fill("tianjian-demo")
    page.get_by_role("button", name="登录", exact=True).click()

    rows = page.locator(".desk-inbox tbody tr")
    page.get_by_role("combobox", name="标准").select_option("jbt10266")
    expect(rows).to_have_count(3)
    page.locator(".desk-tabs").get_by_role("link", name="待审核").click()
    expect(rows).to_have_count(2)
    page.get_by_role("searchbox").fill("一厂")
    expect(rows).to_have_count(1)
    rows.click()
    expect(page.locator("[data-verdict]")).to_have_text("不合格")
    page.go_back()
    expect(page.get_by_role("searchbox")).to_have_value("一厂")
    expect(rows).to_have_count(1)
