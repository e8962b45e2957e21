"""Templates, and what every page is given."""

import operator
import re
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, TypeVar
from urllib.parse import quote, unquote, urlencode

from fastapi import Depends, Query, Request, Response
from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined
from pydantic import BaseModel

from warrantywatch import __version__
from warrantywatch.access import held
from warrantywatch.access.policy import needed_scope
from warrantywatch.api.access import caller
from warrantywatch.api.paths import segment
from warrantywatch.domain.holding import Holding
from warrantywatch.store import products
from warrantywatch.store.database import Connection
from warrantywatch.web import formats
from warrantywatch.web.assets import asset_url

Model = TypeVar("Model", bound=BaseModel)

PAGE_SIZE = 50

# Where a path from the service's root begins. Users' text cannot match, since its quotes are escaped.
_OWN_ADDRESS = re.compile(r'( (?:href|src|action|formaction|data-next)=")(?=/)')

_FILTERS = (
    formats.ago,
    formats.counted,
    formats.cover,
    formats.duration,
    formats.figure,
    formats.level,
    formats.moment,
    formats.name_of,
    formats.number,
    formats.percent,
    formats.price,
    formats.prose,
    formats.some_of,
    formats.words,
    segment,
)


@dataclass(frozen=True)
class Paging:
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0


PagingDep = Annotated[Paging, Depends()]


def url(path: str, /, **query: object) -> str:
    """Leaves out what is None or empty."""
    given = {name: value for name, value in query.items() if value not in (None, "")}
    return f"{path}?{urlencode(given, doseq=True, quote_via=quote)}" if given else path


def product_url(product: str, tab: str = "", /, **query: object) -> str:
    return url(f"/products/{segment(product)}{tab and '/'}{tab}", **query)


def document(answer: Model | Response) -> Model:
    """The answer of an API route that was asked for JSON."""
    assert not isinstance(answer, Response)
    return answer


def assumed_among(connection: Connection, names: set[str]) -> set[str]:
    known = names.intersection(products.names(connection))
    return {name for name in known if products.get(connection, name).version == 0}


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("warrantywatch.web"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.filters |= {function.__name__: function for function in _FILTERS}
    templates.globals |= {
        "asset_url": asset_url,
        "product_url": product_url,
        "url": url,
        "version": __version__,
        "page_size": PAGE_SIZE,
    }
    templates.tests["holds"] = operator.contains
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "default": str}
    return templates


def _products_shown(request: Request, context: dict[str, Any]) -> set[str]:
    """Those that the page's actions would change, where it is about a product or a thing of one."""
    names = {unquote(request.path_params["product"]).strip()} if "product" in request.path_params else set()
    for thing in filter(None, map(context.get, ("alert", "case", "letter"))):
        names |= {getattr(thing, "product", None) or "", *getattr(thing, "products", ())}
    return names


def page(request: Request, template: str, status: int = 200, /, **context: Any) -> HTMLResponse:
    who = caller(request)
    query = {name: request.query_params.getlist(name) for name in request.query_params}

    def here(**changes: object) -> str:
        """This page with other parameters. Any change but of `offset` goes back to the first rows."""
        return url("", **query | {"offset": None} | changes) or "?"

    services = request.app.state.services

    @cache
    def covers_page(holding: Holding) -> bool:
        return _products_shown(request, context) <= held.sight_of(services.database, holding).products

    def may(method: str, path: str) -> bool:
        if (scope := needed_scope(method, path)) not in who.scopes:
            return False
        holding = who.holding_for(scope)
        return not holding or (
            held.is_open(method, path) and (holding == who.holding or covers_page(holding))
        )

    public_path = services.settings.public_path
    common = {
        "who": who,
        "may": may,
        "here": here,
        "query": query,
        "now": services.clock(),
        "public_path": public_path,
    }
    html = _templates().get_template(template).render(common | context)
    return HTMLResponse(_OWN_ADDRESS.sub(rf"\g<1>{public_path}", html) if public_path else html, status)
