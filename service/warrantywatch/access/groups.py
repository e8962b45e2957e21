"""What a person may do, from the groups that the provider names."""

from collections.abc import Collection, Iterable
from functools import reduce
from operator import or_

from warrantywatch.access.policy import Scope, granted
from warrantywatch.config.sign_on import GroupGrant
from warrantywatch.domain.holding import Holding

Rights = dict[Scope, Holding | None]
"""Each scope that is held, and on which products. None is all of them."""


def rights_of(groups: Collection[str], grants: Iterable[GroupGrant]) -> Rights:
    """Groups add up within each scope and never across scopes, so one who reads all writes no more widely."""
    own = [grant for grant in grants if grant.group in groups]
    rights: Rights = {}
    for scope in Scope:
        if holdings := [grant.holding for grant in own if scope in granted([grant.scope])]:
            rights[scope] = None if None in holdings else reduce(or_, filter(None, holdings))
    return rights
