"""`warrantywatch demo`."""

import tempfile
from pathlib import Path
from typing import Annotated, Any

import typer

from warrantywatch.cli.common import console, open_services
from warrantywatch.cli.serve import Host, Port, address_of, listen, own_address, run_server

# A shell that is set up for the real service must not have simulated alerts page real people.
_CUT_OFF = {"kafka_bootstrap_servers": None} | dict.fromkeys(
    ("alertmanager_urls", "webhook_urls", "email_to", "slack_urls", "teams_urls", "channels"), ()
)


def demo(
    host: Host = "127.0.0.1",
    port: Port = 8000,
    database_url: Annotated[
        str | None,
        typer.Option(
            envvar="WARRANTYWATCH_DEMO_DATABASE_URL",
            help="An empty database to fill, with Kafka and alert destinations as configured. "
            "By default a temporary one, with none of them.",
        ),
    ] = None,
) -> None:
    """Serve a simulated fleet on a database of its own."""
    from warrantywatch.api.access import check_listening
    from warrantywatch.app import ROLES
    from warrantywatch.demo import load_demo

    with listen(host, port) as listener, tempfile.TemporaryDirectory(prefix="warrantywatch-demo-") as folder:
        settings: dict[str, Any] = {"database_url": database_url or f"sqlite:///{Path(folder) / 'demo.db'}"}
        with open_services(
            **settings, **({} if database_url else _CUT_OFF), **own_address(listener)
        ) as services:
            check_listening(services, listener.getsockname()[0])
            console.print("Simulating a fleet and loading it...")
            load_demo(services)
            console.print(
                f"Open {address_of(listener)} (all data is simulated; Ctrl+C stops it)", style="bold"
            )
            run_server(services, listener, ROLES)
