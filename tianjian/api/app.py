"""The FastAPI app: every feature's routes behind one set of guards."""

from fastapi import FastAPI

from tianjian.api.accounts.routes import router as accounts
from tianjian.api.lab.routes import router as lab
from tianjian.api.reports.routes import router as reports
from tianjian.api.rescue.routes import router as rescue
from tianjian.api.review.routes import router as review
from tianjian.api.settings import Settings
from tianjian.api.sheets.routes import router as sheets
from tianjian.api.store.database import Store
from tianjian.api.store.routes import router as store_routes
from tianjian.api.syncing.routes import router as syncing


def create_app(store: Store, settings: Settings) -> FastAPI:
    app = FastAPI(title="Tianjian", docs_url=None, redoc_url=None)
    app.state.store = store
    app.state.settings = settings
    for router in (accounts, syncing, rescue, review, lab, reports, sheets, store_routes):
        app.include_router(router)
    return app
