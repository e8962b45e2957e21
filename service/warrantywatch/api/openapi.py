"""The OpenAPI document, with the scope that each route needs and the problems that it may answer with."""

import json
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel

from warrantywatch.access.policy import needed_scope
from warrantywatch.api.problems import MEDIA_TYPE, Problem

DESCRIPTION = """Predicted against actual warranty claims and cost, with early warning.

Send events to `POST /v1/events` or files to `POST /v1/imports`, define products with
`PUT /v1/products/{product}`, and read results under `/v1/products/{product}`.
Once an API key exists, every call needs one with the scope that its `security` names, or `admin`.
Errors are RFC 9457 problem documents."""

_REFERENCE = "#/components/schemas/{model}"
_PROBLEMS = {
    "400": "The request is malformed, or its Host header is not this service's.",
    "401": "An API key is needed, or the one sent is unknown or revoked.",
    "403": "The key lacks the scope, or the request came from another site or machine.",
    "404": "There is no such thing.",
    "409": "The request does not fit the thing's present state.",
    "413": "The request is beyond a stated limit.",
    "422": "A field is wrong. The answer names it and the cure.",
    "503": "The service cannot do this now. Try again after `Retry-After` seconds.",
}
_PROBLEM_HEADERS = {
    "401": {"WWW-Authenticate": {"required": True, "schema": {"type": "string"}}},
    "503": {"Retry-After": {"required": True, "schema": {"type": "integer"}, "description": "In seconds."}},
}
_PROBE_PROBLEMS = {"/healthz": (), "/readyz": ("503",)}
_PROBLEM_CONTENT = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
_SCHEMES = {
    "key": {"type": "http", "scheme": "bearer", "description": "From `warrantywatch keys create`."},
    "keyHeader": {"type": "apiKey", "in": "header", "name": "X-API-Key", "description": "The same key."},
}
# Generated clients name their types after the schemas, so those stay as released when a class is renamed.
_RELEASED_SCHEMA_NAMES = {
    "Estimate": "warrantywatch__monitor__forecast__Estimate",
    "MtbfEstimate": "warrantywatch__monitor__reliability__estimates__Estimate",
    "ForecastBasis": "Grounds",
    "ObservationScope": "Observation",
}


def document_body(question: type[BaseModel] | None = None) -> dict[str, Any]:
    """For `openapi_extra`: these bodies are read by hand, to take YAML and to validate off the event loop."""
    schema = {"$ref": _REFERENCE.format(model="ProductDefinition")}
    if question:
        schema = question.model_json_schema(ref_template=_REFERENCE)
    content = {media_type: {"schema": schema} for media_type in ("application/json", "application/yaml")}
    return {"requestBody": {"required": True, "content": content}}


def _share_definitions(operation: dict[str, Any], schemas: dict[str, Any]) -> None:
    """Moves what a `document_body` refers to among the document's schemas, unless it is there."""
    for content in operation.get("requestBody", {}).get("content", {}).values():
        for name, schema in content.get("schema", {}).pop("$defs", {}).items():
            schemas.setdefault(name, schema)


def _with_released_names(document: dict[str, Any]) -> dict[str, Any]:
    schemas = document["components"]["schemas"]
    for name, released in _RELEASED_SCHEMA_NAMES.items():
        if name in schemas:
            schemas[released] = schemas.pop(name) | {"title": released.rpartition("__")[2]}
    document["components"]["schemas"] = dict(sorted(schemas.items()))
    text = json.dumps(document)
    for name, released in _RELEASED_SCHEMA_NAMES.items():
        text = text.replace(f'"#/components/schemas/{name}"', f'"#/components/schemas/{released}"')
    return dict(json.loads(text))


def _add_problems(path: str, method: str, responses: dict[str, Any]) -> None:
    if "HTTPValidationError" in str(responses.get("422")):
        del responses["422"]
    for status in _PROBE_PROBLEMS.get(path, _PROBLEMS):
        if status in responses:
            responses[status].setdefault("content", {}).update(_PROBLEM_CONTENT)
        elif status != "409" or method != "get":
            responses[status] = {"$ref": f"#/components/responses/{status}"}


def _security(path: str, method: str) -> list[dict[str, list[str]]]:
    """The empty choice is for a service that has no key."""
    scope = needed_scope(method.upper(), path)
    return [*({scheme: [scope.value]} for scheme in _SCHEMES), {}] if scope else []


def describe(app: FastAPI) -> dict[str, Any]:
    document = get_openapi(
        title=app.title, version=app.version, description=DESCRIPTION, routes=app.routes, servers=app.servers
    )
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            _add_problems(path, method, operation["responses"])
            _share_definitions(operation, document["components"]["schemas"])
            operation["security"] = _security(path, method)
    components = document["components"]
    problem = Problem.model_json_schema(ref_template=_REFERENCE, mode="serialization")
    components["schemas"] |= problem.pop("$defs") | {"Problem": problem}
    for unused in ("HTTPValidationError", "ValidationError"):
        components["schemas"].pop(unused, None)
    components["responses"] = {
        status: {"description": text, "content": _PROBLEM_CONTENT} for status, text in _PROBLEMS.items()
    }
    for status, headers in _PROBLEM_HEADERS.items():
        components["responses"][status]["headers"] = headers
    components["securitySchemes"] = _SCHEMES
    return _with_released_names(document)
