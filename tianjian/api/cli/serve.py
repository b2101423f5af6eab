"""`tianjian serve`."""

from contextlib import closing
from typing import Annotated

import typer

from tianjian.api.cli.options import DEFAULT_DATA, Data, Database

commands = typer.Typer()


@commands.command()
def serve(
    port: Annotated[int, typer.Option(envvar="TIANJIAN_PORT")] = 8000,
    data: Data = DEFAULT_DATA,
    database: Database = None,
) -> None:
    """启动服务器 / Start the server"""
    import uvicorn

    from tianjian.api.app import create_app
    from tianjian.api.settings import Settings
    from tianjian.api.store.database import open_store

    with closing(open_store(data, database)) as store:
        uvicorn.run(create_app(store, Settings(data, database)), port=port, access_log=False)
