"""Tells the admin to replace an authority that signs with its root's key, as those before 0.3.0 do."""

from datetime import UTC, datetime
from pathlib import Path

from tianjian.errors import Unreadable
from tianjian.text import Text, t


def advice(data: Path) -> Text | None:
    file = data.absolute() / "lan" / "authority.pem"
    if not file.exists():
        return None
    # X.509 is slow to import, and a plain server does without it.
    from tianjian.api.lan.authority import load_authority, name_of

    try:
        authority = load_authority(file, datetime.now(UTC))
    except Unreadable as damage:
        return damage.text
    if authority.intermediate:
        return None
    name = name_of(authority.certificate)
    return t(
        f"本单位的证书 {name} 是旧式的，仍可使用。但它的私钥一旦泄露，就能对装了它的安卓手机冒充任何网站。"
        "请在各手机都在办公室时更换：\n"
        f"1. 同步每部手机，然后停止田检。\n2. 删除 {file} 和它的所有副本，再启动田检。\n"
        f"3. 在每台设备上从欢迎页安装新证书，并在系统设置里删除 {name}。手机里的读数不受影响。",
        f"The lab's authority, {name}, is of the old kind. It still works, but whoever stole its key could "
        "pose as any site to the Android phones that trust it. Renew it when the phones are in the office:\n"
        f"1. Sync every phone, then stop Tianjian.\n2. Delete {file} and every copy of it, and start again.\n"
        f"3. On each device install the new certificate from the welcome page, and remove {name} in its "
        "settings. Its readings stay.",
    )
