"""`tianjian serve`."""

from contextlib import closing
from pathlib import Path
from typing import Annotated, Literal

import typer

from tianjian.api.cli.options import DEFAULT_DATA, Data, Database, option, say
from tianjian.errors import Refusal
from tianjian.text import t

commands = typer.Typer()

PORT = 8000
#: Another port is another origin, so a browser that tried the demo never syncs it into the real store.
DEMO_PORT = 8001

Port = Annotated[
    int | None,
    option(
        "port", "N", "端口，默认 8000，演示 8001 / The port: 8000, or 8001 for the demo", min=0, max=65535
    ),
]
Host = Annotated[
    str | None,
    option("host", "ADDRESS", "监听地址 / Where to listen: loopback, or everywhere with --lan"),
]
Demo = Annotated[
    bool, option("demo", None, "演示账号和合成数据，另存于 DIR/demo / Synthetic data, kept in DIR/demo")
]
Lan = Annotated[
    bool, option("lan", None, "以 HTTPS 向内网的手机提供服务 / Serve HTTPS to the office network")
]
Names = Annotated[
    list[str] | None,
    option("name", "NAME", "手机使用的名称或地址，可重复 / A name or address for phones; repeatable"),
]
Cert = Annotated[Path | None, option("cert", "FILE", "自备的 PEM 证书链 / Your own PEM certificate chain")]
Key = Annotated[Path | None, option("key", "FILE", "该证书的私钥 / That certificate's private key")]
PublicUrl = Annotated[
    str | None, option("public-url", "URL", "代理对外的地址 / The address that a proxy gives the server")
]
Proxies = Annotated[
    list[str] | None,
    option("proxy", "ADDRESS", "可信代理的地址或网段，可重复 / A trusted proxy or network; repeatable"),
]
BackupDir = Annotated[
    Path | None, option("backup-dir", "DIR", "每日备份的目录 / Where daily backups go, if not DIR/backups")
]
KeepBackups = Annotated[
    int,
    option("keep-backups", "N", "保留几天的备份，0 为不备份 / Days of backups to keep; 0 for none", min=0),
]
LogLevel = Annotated[
    Literal["debug", "info", "warning", "error"],
    option("log-level", None, "终端显示的日志级别 / How much of the log the terminal shows"),
]


@commands.command()
def serve(
    port: Port = None,
    host: Host = None,
    data: Data = DEFAULT_DATA,
    database: Database = None,
    demo: Demo = False,
    lan: Lan = False,
    names: Names = None,
    cert: Cert = None,
    key: Key = None,
    public_url: PublicUrl = None,
    proxies: Proxies = None,
    backup_dir: BackupDir = None,
    keep_backups: KeepBackups = 7,
    log_level: LogLevel = "warning",
) -> None:
    """启动服务器 / Start the server

    \b
    tianjian serve --demo
    tianjian serve --lan --data D:\\tianjian
    tianjian serve --public-url https://tianjian.example.org --proxy 127.0.0.1
    """
    from tianjian.api.serving.address import EVERYWHERE, Network, check_local, check_public_url
    from tianjian.api.serving.logs import start_logging
    from tianjian.api.serving.port import listen
    from tianjian.api.settings import Settings

    if (cert is None) != (key is None):
        raise Refusal("cert_and_key", t("--cert 和 --key 须同时给出。", "--cert and --key go together."))
    host = host or ("0.0.0.0" if lan else "127.0.0.1")
    names = [name.lower() for name in names or ()]
    public_url = check_public_url(public_url) if public_url else None
    if lan and not cert:
        check_local(names if host in EVERYWHERE else [*names, host])
    settings = (
        Settings(data / "demo", demo=True, keep_backups=0)
        if demo
        else Settings(data, database, backup_dir=backup_dir, keep_backups=keep_backups)
    )
    # The port is taken first, so that starting a second server by mistake touches nothing.
    with listen(host, (DEMO_PORT if demo else PORT) if port is None else port) as listener:
        from tianjian.api.serving.server import Service
        from tianjian.api.store.database import open_store

        settings.data.mkdir(mode=0o700, parents=True, exist_ok=True)
        start_logging(settings.data, log_level)
        certificate = (cert, key) if cert and key else None
        network = Network(host, listener.getsockname()[1], lan, names, certificate, public_url, proxies or ())
        with closing(open_store(settings.data, settings.database)) as store:
            service = Service(store, settings, network, say)
            if demo:
                from tianjian.api.demo import fill, welcome

                fill(store, service.address)
            service.announce()
            if demo:
                say(welcome())
            service.run(listener)
