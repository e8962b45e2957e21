"""A simulation of single units, event by event, that shares no code or formula with the pricing.

It reads flat definitions whose modes all fall under the product's terms.
"""

import numpy as np
from scipy import stats


def distribution(stated):
    name = stated.get("distribution", "exponential")
    if name == "exponential":
        return stats.expon(scale=1 / stated["rate"])
    if name == "lognormal":
        return stats.lognorm(stated["sigma"], scale=stated.get("median") or np.exp(stated["mu"]))
    return {"weibull": stats.weibull_min, "gamma": stats.gamma}[name](stated["shape"], scale=stated["scale"])


def simulate(definition, units, seed):
    """Every claim as arrays of unit, mode, age in days and cost."""
    random = np.random.default_rng(seed)
    terms, modes = definition["warranty"], definition["failure_modes"]
    usage = definition.get("usage")
    rate = (
        distribution(usage["per_year"]).rvs(units, random_state=random) / 365.25 if usage else np.ones(units)
    )
    length = np.minimum(terms["days"], terms.get("usage_limit", np.inf) / rate)
    kind, renewing = terms.get("kind", "free"), terms.get("renewing", False)
    free = length if kind == "free" else np.minimum(terms.get("free_days", 0), length)
    price = terms.get("price")
    pieces = [(index, mode) for index, mode in enumerate(modes) for _ in range(mode.get("quantity", 1))]
    lives = [distribution(mode["life"]) for _, mode in pieces]
    speed = np.array([rate if mode.get("driver") == "usage" else np.ones(units) for _, mode in pieces])
    born, cover_from = np.zeros((2, len(pieces), units))
    due = np.array([life.rvs(units, random_state=random) for life in lives]) / speed

    def renewed_with(piece):
        mode = pieces[piece][1]
        if mode["repair"] == "replace_unit":
            return range(len(pieces))
        key = {"replace_part": "part", "replace_subsystem": "subsystem"}.get(mode["repair"])
        return (
            [other for other, (_, each) in enumerate(pieces) if each.get(key) == mode[key]]
            if key
            else [piece]
        )

    claims = []
    while True:
        due[due > cover_from + length] = np.inf
        now, first = due.min(axis=0), due.argmin(axis=0)
        if np.isinf(now).all():
            return [np.concatenate(column) for column in zip(*claims, strict=True)]
        for piece, (index, mode) in enumerate(pieces):
            who = np.flatnonzero(np.isfinite(now) & (first == piece))
            when, cost = now[who], sum(mode["costs"].values())
            used = when - cover_from[piece, who]
            refunded = used > free[who]
            share = (length[who] - used) / np.maximum(length[who] - free[who], 1e-12)
            claims.append(
                (who, np.full(len(who), index), when, np.where(refunded, (price or cost) * share, cost))
            )
            settled = range(len(pieces)) if price else renewed_with(piece)
            if mode["repair"] in ("minimal", "adjust") and not renewing:
                alive = lives[piece].sf((when - born[piece, who]) * speed[piece, who])
                failure = lives[piece].isf(alive * random.random(len(who)))
                due[piece, who] = born[piece, who] + failure / speed[piece, who]
            else:
                for other in settled if renewing else renewed_with(piece):
                    born[other, who] = when
                    due[other, who] = (
                        when + lives[other].rvs(len(who), random_state=random) / speed[other, who]
                    )
            for other in settled:
                if renewing:
                    cover_from[other, who] = when
                else:
                    due[other, who[refunded]] = np.inf
