"""The claims of declared campaigns."""

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Labels, constant
from warrantywatch.analytics.facts import Facts
from warrantywatch.analytics.record.selection import matching_claims


def campaign_labels(facts: Facts) -> Labels:
    """Each claim's campaign: the first in the definition that it matches, else none."""
    definition, claims = facts.definition, facts.claims
    if not definition.campaigns:
        return Labels(constant(UNKNOWN, len(claims)))
    names = tuple(sorted(campaign.name for campaign in definition.campaigns))
    codes = np.full(len(claims), UNKNOWN)
    for campaign in reversed(definition.campaigns):
        codes[matching_claims(campaign.match, claims, definition.aliases)] = names.index(campaign.name)
    return Labels(codes, names)
