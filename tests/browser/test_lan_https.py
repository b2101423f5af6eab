"""A phone on the office network: the authority is really trusted, and no flag hides a certificate error."""

import os
import re
import shutil
import subprocess

import pytest
from playwright.sync_api import Error, expect

from tests.support.browser import assert_accessible, wait_until

NAME = "tianjian.lan"
FLAGS = [f"--host-resolver-rules=MAP {NAME} 127.0.0.1", "--no-proxy-server"]


def test_from_the_welcome_page_to_an_app_that_starts_offline(make_server, browsers, tmp_path):
    assert shutil.which("certutil"), "This test needs NSS's certutil: apt-get install libnss3-tools"
    server = make_server("--lan", "--host", "127.0.0.1", "--name", NAME)
    address, home = f"https://{NAME}:{server.port}", tmp_path / "home"
    trust_store = home / ".pki/nssdb"
    trust_store.mkdir(parents=True)
    certutil = ["certutil", "-d", f"sql:{trust_store}"]
    subprocess.run([*certutil, "-N", "--empty-password"], check=True)
    phone = browsers.phone(server, flags=FLAGS, env={**os.environ, "HOME": str(home)})

    page = phone.page
    page.goto(f"http://{NAME}:{server.port}")
    assert not page.evaluate("isSecureContext")
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="下载证书").click()
    download.value.save_as(certificate := tmp_path / download.value.suggested_filename)
    with pytest.raises(Error, match="ERR_CERT_AUTHORITY_INVALID"):
        page.goto(address)

    phone.close()
    subprocess.run([*certutil, "-A", "-n", "tianjian", "-t", "C,,", "-i", certificate], check=True)
    page = phone.reopen()
    page.goto(f"http://{NAME}:{server.port}")
    page.get_by_role("link", name=f"打开 {address}").click()
    expect(page.get_by_label("登录名")).to_be_visible()
    assert page.url.startswith(address)
    phone.wait_offline_ready()

    # The link in the terminal leads to the same secure address.
    page.goto(re.search(rf"{address}/#/code/\S+", server.output)[0])
    expect(page.get_by_role("heading", name=re.compile("管理员"))).to_be_visible()

    server.stop()
    page.goto("about:blank")
    page.goto(address)
    expect(page.get_by_label("登录名")).to_be_visible()
    wait_until(page, "tianjianStore.ready.then(() => isSecureContext)")
