"""The demo store: accounts with a published password, a made-up lab, and synthetic trials."""

from tianjian.api.accounts.users import list_users
from tianjian.api.demo.lab import ACCOUNTS, PASSWORD, found_lab
from tianjian.api.demo.stories import STORIES
from tianjian.api.store.database import Store
from tianjian.text import Text, t


def fill(store: Store, base_url: str) -> None:
    """All or nothing, and only into a store with no accounts: what a visitor does there is kept."""
    with store.write() as conn:
        if list_users(conn):
            return
        found_lab(conn)
        for story in STORIES:
            story(conn, base_url)


def welcome() -> Text:
    accounts = "\n".join(f"  {name:9}{shown}" for name, _, shown in ACCOUNTS)
    return t(
        f"\n演示数据均为合成。删除上面的 demo 文件夹即可重来。各账号的密码都是 {PASSWORD}\n{accounts}",
        "\nThe demo's data is synthetic. To start afresh, delete the demo folder above.\n"
        f"Sign in as {', '.join(name for name, _, _ in ACCOUNTS)}, with the password {PASSWORD}",
    )
