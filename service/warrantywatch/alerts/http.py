"""What the destinations that speak HTTP share."""

import hashlib
import logging
import socket
import ssl
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from typing import Any

import httpx
from pydantic import SecretStr

from warrantywatch import __version__
from warrantywatch.alerts.destination import DeliveryError, Destination

_LONGEST_RETRY_AFTER_SECONDS = 3600


def retry_after(header: str, now: datetime) -> timedelta | None:
    """The wait that a Retry-After header asks for, as seconds or as a date, up to an hour."""
    try:
        if header.isdecimal():
            seconds = float(header)
        else:
            moment = parsedate_to_datetime(header)
            seconds = (moment.replace(tzinfo=moment.tzinfo or UTC) - now).total_seconds()
    except (ValueError, OverflowError):
        return None
    return timedelta(seconds=min(max(seconds, 0), _LONGEST_RETRY_AFTER_SECONDS))


def _explain(error: httpx.TransportError) -> str:
    cause: BaseException | None = error
    while cause is not None:
        if isinstance(cause, ssl.SSLCertVerificationError):
            return "its certificate is not trusted; check the host name, or set SSL_CERT_FILE to your CA"
        if isinstance(cause, ssl.SSLError):
            return "the TLS handshake failed; check whether it speaks http or https"
        if isinstance(cause, socket.gaierror):
            return "its host name does not resolve"
        cause = cause.__cause__ or cause.__context__
    if isinstance(error, httpx.ConnectError):
        return "could not connect; check the address and that it is running"
    return f"the connection broke ({type(error).__name__})"


class HttpDestination(Destination):
    honours_gone = False

    def __init__(self, kind: str, secret_url: SecretStr) -> None:
        # These log each request's whole URL.
        for logger in ("httpx", "httpcore"):
            logging.getLogger(logger).setLevel(logging.WARNING)
        self._url = httpx.URL(secret_url.get_secret_value())
        # Credentials are left out of the digest, so changing a password keeps the queue.
        digest = hashlib.sha256(self._url.scheme.encode() + self._url.raw_path.rstrip(b"/")).hexdigest()
        self.name = f"{kind}:{self._url.netloc.decode()}#{digest[:6]}"
        self._client: httpx.AsyncClient | None = None

    @asynccontextmanager
    async def _answer(
        self, method: str, url: httpx.URL, now: datetime, **content: Any
    ) -> AsyncIterator[httpx.Response]:
        """A 2xx answer, with its body unread."""
        self._client = self._client or httpx.AsyncClient(
            timeout=None, follow_redirects=False, headers={"user-agent": f"warrantywatch/{__version__}"}
        )
        try:
            async with self._client.stream(method, url, **content) as response:
                if not response.is_success:
                    advice = (
                        "; redirects are not followed, so give the final URL" if response.is_redirect else ""
                    )
                    raise DeliveryError(
                        f"answered {response.status_code}{advice}",
                        retry_after=retry_after(response.headers.get("retry-after", ""), now),
                        gone=self.honours_gone and response.status_code == httpx.codes.GONE,
                    )
                yield response
        except httpx.TransportError as error:
            raise DeliveryError(_explain(error)) from None

    async def _request(self, method: str, url: httpx.URL, now: datetime, **content: Any) -> None:
        async with self._answer(method, url, now, **content):
            pass

    async def close(self) -> None:
        if self._client:
            await self._client.aclose()
