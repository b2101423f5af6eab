def signed(client, url):
    return client.post("/api/v1/links", json={"urls": [url]}).json()["urls"][0]


def test_a_link_opens_its_own_address_and_no_other(office):
    lead = office.person("lead1", "lead")
    link = signed(lead, "/api/v1/users?q=采茶机+甲&empty=")
    assert office.anybody.get(link).json()[0]["name"] == "lead1"
    assert office.anybody.get(link.replace("+", "%20")).status_code == 200
    digest, expiry, signature = link.split("link=")[1].split(".")
    for other in (
        link.replace("/users", "/devices"),
        link.replace("甲", "乙"),
        f"{link}&more=1",
        link.replace(f".{expiry}.", f".{int(expiry) + 1}."),
        link.replace(signature, "0" * 128),
        f"/api/v1/users?link={digest}",
    ):
        assert office.anybody.get(other).json()["code"] == "bad_link", other


def test_a_link_changes_nothing_and_has_no_more_rights_than_its_token(office):
    tester = office.person("tester1")
    assert office.anybody.get(signed(tester, "/api/v1/users")).status_code == 403
    assert office.anybody.delete(signed(tester, "/api/v1/me/token")).status_code == 401
    assert tester.post("/api/v1/links", json={"urls": ["https://example.org/api/"]}).status_code == 422


def test_a_link_ends_after_15_minutes_or_with_its_token(office, wait):
    tester = office.person("tester1")
    link = signed(tester, "/api/v1/me")
    wait(minutes=14)
    assert office.anybody.get(link).status_code == 200
    wait(minutes=2)
    page = office.anybody.get(link, headers={"Accept": "text/html,*/*"})
    assert (page.status_code, "<h1>链接已失效" in page.text) == (401, True)

    link = signed(tester, "/api/v1/me")
    tester.delete("/api/v1/me/token")
    assert office.anybody.get(link).status_code == 401
