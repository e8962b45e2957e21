"""The largest downloads that a product has."""

from harness.servers.service import Service

PATHS = ("claims?format=csv", "nevada?format=csv&period=day", "nevada?format=xlsx", "units?format=csv")
_MOST_UNITS = 100_000  # The memory goes on the search through all sales; more rows would only take longer.


def download_all(service: Service, product: str) -> dict[str, int]:
    """The bytes of each. The client raises an error if one falls short of its length."""
    sizes = {}
    for path in PATHS:
        limit = f"&limit={_MOST_UNITS}" * path.startswith("units")
        with service.http.stream("GET", f"/v1/products/{product}/{path}{limit}", timeout=600) as answer:
            assert answer.status_code == 200, answer.read()
            sizes[path] = sum(map(len, answer.iter_raw()))
    return sizes
