"""Every error leaves the server in one shape: a stable code, and the cause in both languages."""

import html
import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from tianjian.errors import Refusal
from tianjian.text import Text, join, t

logger = logging.getLogger(__name__)

_HTTP_CAUSES = {
    400: t("请求内容无法解析", "The request's body cannot be parsed"),
    404: t("没有这个地址", "There is nothing at this address"),
    405: t("此地址不接受这种请求方法", "This address does not take that method"),
}
#: By the start of pydantic's error type. The English comes from pydantic.
_FAULTS = {
    "missing": "缺少此项",
    "extra_forbidden": "不认识此项",
    "json_invalid": "不是有效的 JSON",
    "string_too_long": "太长",
    "string_too_short": "太短",
    "too_long": "数量太多",
    "too_short": "数量太少",
    "greater_than": "太小",
    "less_than": "太大",
    "literal": "不是可选的值",
    "date": "不是有效的日期或时间",
    "uuid": "不是有效的 UUID",
}
_FAULTS_SHOWN = 5


class RefusalBody(BaseModel):
    code: str = Field(description="Stable, for programs.", examples=["bad_token"])
    detail: str = Field(description="The cause in English.")
    text: Text


def refusals(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """A route's `responses=`. Those that any route can give are declared for the whole app."""
    return {status: {"model": RefusalBody, "description": HTTPStatus(status).phrase} for status in statuses}


def answer(
    request: Request, status: int, code: str, text: Text, headers: Mapping[str, str] | None = None
) -> Response:
    if status == HTTPStatus.UNAUTHORIZED:
        headers = {"WWW-Authenticate": "Bearer"}
    # A cause may quote input, and input may hold half a surrogate pair.
    zh, en = (words.encode(errors="replace").decode() for words in (text["zh"], text["en"]))
    if request.headers.get("accept", "").startswith("text/html"):  # A person followed a link.
        page = (
            '<!doctype html><html lang="zh-CN"><meta name="viewport" content="width=device-width">'
            f'<title>田检</title><main><h1>{html.escape(zh)}</h1><p lang="en">{html.escape(en)}</p>'
            '<p><a href="/">返回田检 / Back to Tianjian</a></p></main></html>'
        )
        return HTMLResponse(page, status, headers)
    body = RefusalBody(code=code, detail=en, text=t(zh, en)).model_dump_json()
    return Response(body, status, headers, "application/json")


def _fault(error: Mapping[str, Any]) -> Text:
    place = ".".join(str(part)[:60] for part in error["loc"])
    zh = next((words for kind, words in _FAULTS.items() if error["type"].startswith(kind)), "格式不对")
    return t(f"{place}：{zh}", f"{place}: {error['msg']}")


async def _refused(request: Request, error: Exception) -> Response:
    # FastAPI wraps whatever is raised while it reads a body.
    if isinstance(error, HTTPException) and isinstance(error.__cause__, Refusal):
        error = error.__cause__
    match error:
        case Refusal():
            if error.status >= HTTPStatus.INTERNAL_SERVER_ERROR:
                logger.error("%s: %s", error.code, error.__cause__ or error)
            return answer(request, error.status, error.code, error.text)
        case RequestValidationError():
            return answer(request, 422, "invalid_request", join(map(_fault, error.errors()[:_FAULTS_SHOWN])))
        case HTTPException():
            text = _HTTP_CAUSES.get(error.status_code) or t("请求被拒绝", str(error.detail))
            return answer(
                request, error.status_code, HTTPStatus(error.status_code).name.lower(), text, error.headers
            )
        case ClientDisconnect():
            return answer(request, 400, "cut_short", t("请求未传完", "The request was cut short"))
    cause = t("服务器内部出错，详情见服务器日志", "The server failed; its log has the details")
    return answer(request, 500, "internal", cause)


def answer_refusals(app: FastAPI) -> None:
    for kind in (Refusal, RequestValidationError, HTTPException, ClientDisconnect, Exception):
        app.add_exception_handler(kind, _refused)
