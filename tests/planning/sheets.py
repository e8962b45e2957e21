"""Short ways to write definitions, and to have them priced."""

from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"

# Vintr's published fit to examples/usage_survey.csv: μ = 10.055, σ² = 0.318.
DRIVERS = {"unit": "km", "per_year": {"distribution": "lognormal", "mu": 10.055, "sigma": 0.318**0.5}}
CAR = {"warranty": {"months": 36, "usage_limit": 100_000}, "usage": DRIVERS, "cost_per_usage": 0.12}

POLICIES = {
    f"{kind}{' renewing' * renewing}": {"kind": kind, "renewing": renewing} | extra
    for kind, extra in (("free", {}), ("pro_rata", {}), ("combined", {"free_days": 300}))
    for renewing in (False, True)
}


def weibull(shape, scale):
    return {"distribution": "weibull", "shape": shape, "scale": scale}


def lognormal(sigma, median):
    return {"distribution": "lognormal", "sigma": sigma, "median": median}


def gamma(shape, scale):
    return {"distribution": "gamma", "shape": shape, "scale": scale}


def mode(part, life, repair="replace", cost=1.0, **fields):
    return {"part": part, "life": life, "repair": repair, "costs": {"parts": cost}, **fields}


def product(*modes, **warranty):
    return {"warranty": {"days": 1000} | warranty, "failure_modes": list(modes)}


def ask(client, route, body, status=200, **query):
    response = client.post(f"/v1/planning/{route}", json=body, params=query)
    assert response.status_code == status, response.text
    return response.json()


def price(client, definition, **query):
    return ask(client, "warranty-cost", definition, **query)
