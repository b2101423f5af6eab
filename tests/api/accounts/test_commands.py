import pytest
from typer.testing import CliRunner

from tianjian.api.cli import app as command_line
from tianjian.errors import Refusal


@pytest.fixture
def run(tmp_path, database, office):
    """In this process, since each real one spends a second on imports."""
    where = {"TIANJIAN_DATA": str(tmp_path / "data"), "TIANJIAN_DATABASE": database}
    runner = CliRunner(env=where)
    return lambda *words, stdin=None: runner.invoke(command_line, words, input=stdin, catch_exceptions=False)


def test_token_prints_a_token_alone_that_the_running_server_takes(shared_server):
    done = shared_server.cli("token", "script-lead", "--role", "lead")
    token, end = done.stdout.split("\n")
    assert (end, done.stderr) == ("", "")
    me = shared_server.client(token=token).get("/api/v1/me").json()
    assert (me["user"]["name"], me["acting_as"]) == ("script-lead", "lead")


def test_a_refusal_is_one_line(cli):
    done = cli("token", "a/b", "--role", "tester", check=False)
    assert (done.returncode, done.stdout, done.stderr) == (1, "", "登录名不能含斜杠，也不能只有点号\n")


def test_token_raises_an_accounts_role_aloud_and_never_lowers_it(office, run):
    def roles(*words):
        done = run("token", "person1", *words)
        me = office.client(done.stdout.strip()).get("/api/v1/me").json()
        return me["user"]["role"], me["acting_as"], done.stderr

    assert roles() == ("tester", "tester", "")
    assert roles("--role", "lead") == ("lead", "lead", "person1 的角色已改为负责人\n")
    assert roles("--role", "tester") == ("lead", "tester", "")
    assert roles() == ("lead", "lead", "")


def test_accounts_from_the_command_line(office, run):
    run("user", "add", "admin1", "--role", "admin", "--password", stdin="a long phrase\r\n")
    run("user", "add", "tester1", "--display-name", "试验员甲")
    run("user", "set", "tester1", "--role", "lead", "--disable")
    assert run("user", "list").stdout == "admin1\tadmin\tadmin1\t有密码\ntester1\tlead\t试验员甲\t已停用\n"
    assert office.sign_in("admin1").status_code == 200
    with pytest.raises(Refusal, match="only admin"):
        run("user", "set", "admin1", "--disable")
    with pytest.raises(Refusal, match="is disabled"):
        run("token", "tester1")


def test_an_admin_who_forgot_the_password_gets_back_in(office, run):
    office.person("admin1", "admin", office.password)
    assert [office.sign_in("admin1", "forgotten").status_code for _ in range(9)][-1] == 429
    run("user", "password", "admin1", stdin="another phrase\n")
    assert office.sign_in("admin1", "another phrase").status_code == 200


def test_devices_from_the_command_line(office, run):
    run("user", "add", "tester1")
    code = run("device", "enrol", "tester1").stdout.strip()
    phone = office.anybody.post("/api/v1/codes/enrol", json={"code": code}).json()
    device, _, people = run("device", "list").stdout.strip().split("\t")
    assert (device, people) == (phone["device"], "tester1")
    run("device", "revoke", device)
    assert not office.works(phone["token"])
