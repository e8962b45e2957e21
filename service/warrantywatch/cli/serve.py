"""`warrantywatch serve`."""

import gc
import logging
import signal
import socket
import sys
import time
from collections.abc import Collection
from contextlib import ExitStack, closing
from typing import TYPE_CHECKING, Annotated

import typer

from warrantywatch import memory_use
from warrantywatch.cli.common import load_settings
from warrantywatch.domain.errors import BadInputError, UnavailableError
from warrantywatch.health import Health
from warrantywatch.logs import configure_logging

if TYPE_CHECKING:
    from warrantywatch.app import Role
    from warrantywatch.services import Services

Host = Annotated[str, typer.Option(help="The address to listen on.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on.")]


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=2048
        )
    except OSError as error:
        raise BadInputError(
            "--port", f"cannot listen on {host}:{port} ({error.strerror}); choose another"
        ) from None


def address_of(listener: socket.socket) -> str:
    """Where a browser on this machine finds the service."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def own_address(listener: socket.socket) -> dict[str, str]:
    """Settings that make alerts link to this server, unless the operator has named a public address."""
    return {} if "public_url" in load_settings().model_fields_set else {"public_url": address_of(listener)}


def _exit_on_stop_signals() -> None:
    for stop_signal in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop_signal, lambda *_: sys.exit(0))


def _services_once_reachable(listener: socket.socket) -> "Services":
    """Waits out a PostgreSQL that is down. A SQLite file that cannot be opened will not mend by itself."""
    from warrantywatch.api.access import check_listening
    from warrantywatch.api.waiting import turning_away
    from warrantywatch.app import build_services

    settings, health = load_settings(**own_address(listener)), Health()
    with ExitStack() as waiting:
        while True:
            try:
                with ExitStack() as on_failure:
                    services = build_services(settings)
                    on_failure.callback(services.database.close)
                    check_listening(services, listener.getsockname()[0])
                    on_failure.pop_all()
                    return services
            except UnavailableError as error:
                if settings.database_url.get_secret_value().startswith("sqlite"):
                    raise
                if not health.parts():
                    configure_logging(settings.log_level)
                    _exit_on_stop_signals()
                    waiting.enter_context(turning_away(listener))
                health.report("database", f"{error}; trying again each second")
                time.sleep(1)


def run_server(services: "Services", listener: socket.socket, roles: Collection["Role"]) -> None:
    """Serves until SIGINT or SIGTERM, then finishes the requests under way."""
    import uvicorn
    from threadpoolctl import threadpool_limits

    from warrantywatch.app import create_app

    configure_logging(services.settings.log_level)
    memory_use.share_one_heap()
    memory_use.keep_large_blocks_apart()
    threadpool_limits(1)  # The arrays are small: more threads only take cores from ingest.
    config = uvicorn.Config(
        create_app(services, roles),
        log_config=None,
        access_log=services.settings.log_level == "DEBUG",
        server_header=False,
        ws="none",
        forwarded_allow_ips=",".join(services.settings.trusted_proxies) or None,
        timeout_keep_alive=services.settings.keep_alive_seconds,
        timeout_graceful_shutdown=10,
    )
    # A batch makes thousands of short-lived objects, each 700 of which would start a collection.
    gc.freeze()
    gc.set_threshold(50_000)
    # uvicorn raises the signal again once it has shut down; that is a clean exit, not a kill.
    _exit_on_stop_signals()
    logging.getLogger(__name__).info("listening on %s", address_of(listener), extra={"roles": list(roles)})
    uvicorn.Server(config).run([listener])


def serve(
    host: Host = "127.0.0.1",
    port: Port = 8000,
    roles: Annotated[str, typer.Option(help="The roles that this process takes.")] = "api,consumer,scheduler",
) -> None:
    """Migrate, then run the API, pages, scheduler, alert delivery and Kafka consumer."""
    from warrantywatch.app import ROLES

    names = {name.strip() for name in roles.split(",")}
    if not names <= set(ROLES):
        raise BadInputError("--roles", f"{roles!r} names an unknown role; choose from {', '.join(ROLES)}")
    with listen(host, port) as listener:
        services = _services_once_reachable(listener)
        with closing(services.database):
            run_server(services, listener, [role for role in ROLES if role in names])
