"""The OpenAPI document, with the problem documents that any route may answer with."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi

from warrantywatch.api.problems import MEDIA_TYPE, Problem

DESCRIPTION = """Predicted against actual warranty claims and cost, with early warning.

Send events to `POST /v1/events` or files to `POST /v1/imports`, define products with
`PUT /v1/products/{product}`, and read results under `/v1/products/{product}`.
Errors are RFC 9457 problem documents."""

_PROBLEMS = {
    "400": "The request is malformed, or its Host header is not this service's.",
    "401": "An API key is needed.",
    "403": "The key lacks the scope, or the write came from another site.",
    "404": "There is no such thing.",
    "409": "The request does not fit the thing's present state.",
    "413": "The request is beyond a stated limit.",
    "422": "A field is wrong. The answer names it and the cure.",
    "503": "The service cannot do this now. Try again after `Retry-After` seconds.",
}
_OPEN_ROUTES = {"/healthz": (), "/readyz": ("503",)}
_PROBLEM_CONTENT = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}


def _add_problems(path: str, method: str, responses: dict[str, Any]) -> None:
    if "HTTPValidationError" in str(responses.get("422")):
        del responses["422"]
    for status in _OPEN_ROUTES.get(path, _PROBLEMS):
        if status in responses:
            responses[status].setdefault("content", {}).update(_PROBLEM_CONTENT)
        elif status != "409" or method != "get":
            responses[status] = {"$ref": f"#/components/responses/{status}"}


def describe(app: FastAPI) -> dict[str, Any]:
    document = get_openapi(title=app.title, version=app.version, description=DESCRIPTION, routes=app.routes)
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            _add_problems(path, method, operation["responses"])
            if path in _OPEN_ROUTES:
                operation["security"] = []
    components = document["components"]
    problem = Problem.model_json_schema(ref_template="#/components/schemas/{model}", mode="serialization")
    components["schemas"] |= problem.pop("$defs") | {"Problem": problem}
    for unused in ("HTTPValidationError", "ValidationError"):
        components["schemas"].pop(unused, None)
    components["responses"] = {
        status: {"description": text, "content": _PROBLEM_CONTENT} for status, text in _PROBLEMS.items()
    }
    components["securitySchemes"] = {"key": {"type": "http", "scheme": "bearer"}}
    return document | {"security": [{"key": []}, {}]}
