from fastapi import APIRouter

from tianjian.api.accounts import entry_routes, own_routes, people_routes

router = APIRouter(tags=["accounts"])
for part in (entry_routes, own_routes, people_routes):
    router.include_router(part.router)
