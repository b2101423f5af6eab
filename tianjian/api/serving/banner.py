"""What the terminal says when the server starts, and when its address changes."""

import io
from collections.abc import Sequence

import segno

from tianjian.api.settings import Settings
from tianjian.text import Text, join, same, t

_RULE = same("!" * 72)


def _lines(*lines: Text) -> Text:
    return join(lines, "\n", "\n")


def running(address: str, settings: Settings) -> Text:
    where = "PostgreSQL" if settings.database else settings.data.absolute()
    return _lines(
        t(f"田检已启动：{address}", f"Tianjian is running at {address}"),
        t(f"数据保存在：{where}", f"The store is in {where}"),
        t("按 Ctrl+C 停止。", "Press Ctrl+C to stop."),
    )


def first_admin(link: str) -> Text:
    return t(
        f"\n首次使用，请打开下面的一次性链接创建管理员：\n  {link}",
        f"\nTo make the first admin, open this one-time link:\n  {link}",
    )


def for_phones(welcome: str, fingerprint: str | None) -> Text:
    code = io.StringIO()
    segno.make_qr(welcome).terminal(code, compact=True, border=2)
    lines = [
        t(
            f"\n手机连上同一网络后扫码，或打开 {welcome}",
            f"\nOn a phone on the same network, scan this or open {welcome}",
        ),
        same(code.getvalue().rstrip("\n")),
    ]
    if fingerprint:
        lines.append(
            t(
                f"每台设备（包括这台电脑）先在该页面安装证书。证书的 SHA-256 指纹：\n  {fingerprint}",
                "Each device, this computer too, first installs the certificate from that page. "
                f"Its SHA-256 fingerprint:\n  {fingerprint}",
            )
        )
    return _lines(*lines)


def if_unreachable(port: int, other_hosts: Sequence[str]) -> Text:
    firewall = t(
        f"手机打不开时，请在这台电脑的防火墙里放行 TCP 端口 {port}。",
        f"If phones cannot open it, allow TCP port {port} in this computer's firewall.",
    )
    if not other_hosts:
        return firewall
    others = ", ".join(other_hosts)
    choice = t(
        f"这台电脑还有别的地址（{others}）。手机在那个网络里时，请用 --name 指定。",
        f"It has other addresses too ({others}). If phones are on that network, give that one with --name.",
    )
    return _lines(firewall, choice)


def changed(old: str, new: str) -> Text:
    return _lines(
        _RULE,
        t(
            f"警告：服务器地址变了！\n  原地址：{old}\n  现地址：{new}\n"
            "从原地址安装的手机无法再同步。不要卸载，也不要清除浏览器数据。\n"
            "最好把地址改回去（在路由器上给这台电脑固定 IP）。\n"
            "否则请在每部手机原来的田检里保存数据文件，交给负责人导入，再从现地址重新安装。",
            f"WARNING: the server's address has changed!\n  It was: {old}\n  It is:  {new}\n"
            "Phones that installed the app from the old address cannot sync. Do not clear their data.\n"
            "Best get the old address back (reserve it for this computer in the router).\n"
            "Otherwise save the device file in each phone's old app, have a lead import it,\n"
            "and install the app again from the new address.",
        ),
        _RULE,
    )


def not_ours(name: str) -> Text:
    return t(
        f"警告：{name} 不是这台电脑现在的内网地址。除非做了端口映射，否则手机连不上。",
        f"WARNING: {name} is not one of this computer's private addresses now. "
        "Phones cannot reach it there, unless the port is forwarded.",
    )


def no_backup(cause: Text) -> Text:
    return t(f"警告：每日备份没有完成。{cause['zh']}", f"WARNING: the daily backup failed. {cause['en']}")


def no_standard(cause: Text) -> Text:
    return t(f"警告：{cause['zh']}", f"WARNING: {cause['en']}")


ONE_DISK = t(
    "备份和数据在同一块磁盘上。请管理员在“数据与备份”里选一个第二备份目录。",
    'Backups lie on the store\'s own disk. An admin should choose a second folder under "Data and backups".',
)
THIS_COMPUTER_ONLY = t(
    "现在只有这台电脑能访问。要让手机使用，请加 --lan 启动。",
    "Only this computer can reach it. To let phones in, start it with --lan.",
)
NO_NETWORK = t(
    "警告：没有找到内网地址，手机暂时连不上。请检查网线或 Wi-Fi；连上后这里会显示地址。",
    "WARNING: this computer has no private network address, so phones cannot reach it. "
    "Check the cable or Wi-Fi; the address will be shown here once there is one.",
)
PLAIN_HTTP = t(
    "警告：正以不加密的 http 对外服务，手机无法离线使用。请用 --lan，或 HTTPS 代理加 --public-url。",
    "WARNING: serving plain http to the network, from which phones cannot work offline. "
    "Use --lan, or an HTTPS proxy and --public-url.",
)
