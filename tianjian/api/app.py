"""The FastAPI app: every feature's routes behind one set of guards."""

from fastapi import FastAPI
from starlette.middleware.gzip import DEFAULT_EXCLUDED_CONTENT_TYPES, GZipMiddleware

from tianjian.api.accounts.routes import router as accounts
from tianjian.api.assets import WEB, asset_routes
from tianjian.api.guards import Guards
from tianjian.api.health import VERSION
from tianjian.api.health import router as health
from tianjian.api.lab.routes import router as lab
from tianjian.api.phone_engine.routes import router as engine
from tianjian.api.reference import add_reference
from tianjian.api.refusals import answer_refusals, refusals
from tianjian.api.reports.routes import router as reports
from tianjian.api.rescue.routes import router as rescue
from tianjian.api.review.routes import router as review
from tianjian.api.settings import Settings
from tianjian.api.sheets.routes import router as sheets
from tianjian.api.store.database import Store
from tianjian.api.store.routes import router as store_routes
from tianjian.api.syncing.routes import router as syncing

_ALREADY_PACKED = (
    *DEFAULT_EXCLUDED_CONTENT_TYPES,
    "application/pdf",
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
)


def create_app(store: Store, settings: Settings) -> FastAPI:
    app = FastAPI(
        title="Tianjian",
        version=VERSION,
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        responses=refusals(400, 401, 403, 413, 422, 503),
    )
    app.state.store = store
    app.state.settings = settings
    answer_refusals(app)
    app.add_middleware(
        GZipMiddleware, minimum_size=1000, compresslevel=3, exclude_content_types=_ALREADY_PACKED
    )
    app.add_middleware(Guards)
    for router in (syncing, engine, health, accounts, rescue, review, lab, reports, sheets, store_routes):
        app.include_router(router)
    add_reference(app)
    app.include_router(asset_routes(WEB))
    return app
