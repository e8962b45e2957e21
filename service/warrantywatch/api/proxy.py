"""Serves the application under the path of its public address.

Routes, templates and redirects write every path from the service's own root. The public path is put before
them where they leave: here for `Location`, in `web.render` for a page, and by `publicPath` in the scripts.
"""

from urllib.parse import unquote, urlsplit

from starlette.types import ASGIApp, Message, Receive, Scope, Send


class UnderPublicPath:
    """Takes the path off a request that has it, so a proxy may pass it on or strip it."""

    def __init__(self, app: ASGIApp, public_path: str) -> None:
        self._app = app
        self._path = public_path.encode()
        self._segments = [unquote(part) for part in public_path.split("/")]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        if self._path:
            self._strip(scope)

        async def send_located(message: Message) -> None:
            if message["type"] == "http.response.start" and message["status"] != 200:
                message["headers"] = [
                    (name, self._public(value, message["status"]) if name == b"location" else value)
                    for name, value in message.get("headers", ())
                ]
            await send(message)

        await self._app(scope, receive, send_located)

    def _strip(self, scope: Scope) -> None:
        parts, depth = scope["raw_path"].split(b"/"), len(self._segments)
        if [unquote(part) for part in parts[:depth]] == self._segments:
            scope["raw_path"] = b"/" + b"/".join(parts[depth:])
            scope["path"] = unquote(scope["raw_path"])

    def _public(self, location: bytes, status: int) -> bytes:
        if status == 307:
            # The router's answer to a trailing slash names the scheme and host that the proxy used.
            location = urlsplit(location)._replace(scheme=b"", netloc=b"").geturl()
        return self._path + location if location.startswith(b"/") else location
