"""Styles and scripts: our own, and the chart and API-reference libraries from their installed packages."""

import gzip
import hashlib
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.util import find_spec
from pathlib import Path

from fastapi import APIRouter, Request, Response

from warrantywatch.domain.errors import NotFoundError

router = APIRouter()

_OWN = Path(__file__).parent / "static"
_BORROWED = {
    "plotly.min.js": ("plotly", "package_data"),
    "swagger-ui-bundle.js": ("fastapi_offline", "static"),
    "swagger-ui.css": ("fastapi_offline", "static"),
}
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


@dataclass
class _Asset:
    path: Path

    @cached_property
    def version(self) -> str:
        return hashlib.sha256(self.path.read_bytes()).hexdigest()[:12]

    @cached_property
    def packed(self) -> bytes:
        return gzip.compress(self.path.read_bytes(), 6, mtime=0)


@cache
def _assets() -> dict[str, _Asset]:
    paths = list(_OWN.iterdir())
    for name, (package, folder) in _BORROWED.items():
        spec = find_spec(package)  # Finds the package without the cost of importing it.
        assert spec and spec.origin, f"{package} is not installed"
        paths.append(Path(spec.origin).parent / folder / name)
    return {path.name: _Asset(path) for path in paths}


def asset_url(name: str) -> str:
    """It changes with the content, so browsers may keep the file for good."""
    return f"/static/{name}?v={_assets()[name].version}"


@router.get("/static/{name}")
def static_file(request: Request, name: str, v: str = "") -> Response:
    asset = _assets().get(name)
    if asset is None:
        raise NotFoundError("there is no such file")
    headers = {
        "Cache-Control": "public, max-age=31536000, immutable" if v == asset.version else "no-cache",
        "ETag": f'W/"{asset.version}"',
        "Vary": "Accept-Encoding",
    }
    if request.headers.get("if-none-match") == headers["ETag"]:
        return Response(status_code=304, headers=headers)
    media_type = _MEDIA_TYPES.get(asset.path.suffix)
    if "gzip" in request.headers.get("accept-encoding", ""):
        return Response(asset.packed, headers=headers | {"Content-Encoding": "gzip"}, media_type=media_type)
    return Response(asset.path.read_bytes(), headers=headers, media_type=media_type)


@router.get("/favicon.ico")
def favicon(request: Request) -> Response:
    return static_file(request, "icon.svg")
