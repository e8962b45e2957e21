"""One part within a run of batches, or within one value of an attribute: the commonest real defect."""

from dataclasses import replace

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Bools, Floats, Ints, Labels
from warrantywatch.analytics.detection.family import Scan, ScopeBaseline, ScopeFamily, Setting
from warrantywatch.analytics.detection.peers import PeerGroups, best_ends, running_sums, runs
from warrantywatch.analytics.detection.row_passes import distinct
from warrantywatch.analytics.detection.scopes import CROSSED, Cause, ClaimScope, Signal
from warrantywatch.analytics.detection.shares import LabelShares
from warrantywatch.analytics.detection.significance import scopes_in_play, telling
from warrantywatch.analytics.detection.timeline import OTHER, Now, by_appearance
from warrantywatch.analytics.detection.tuning import TUNING, Test

_WHOLE_TABLE_CELLS = (
    50_000  # Up to so many, all parts are counted by group before the rare ones are left out.
)


class PartInPeers(ScopeFamily):
    """A part's claims in a run of peer groups, against that part's claims in the others at like ages."""

    def __init__(self, setting: Setting, test: Test, peers: PeerGroups, parts: LabelShares) -> None:
        nameless = parts.codes == UNKNOWN
        labels = Labels(
            np.where(nameless, UNKNOWN, peers.codes) if nameless.any() else peers.codes, peers.names
        )
        counts = setting.tested_part_visits
        super().__init__(setting, CROSSED + peers.name, test, labels, peers.steps, counts)
        self.peers, self._parts = peers, parts

        self._windows = setting.timeline.windows(*TUNING.crossed_windows)
        # A rare part in a few batches expects next to no claims, so a unit that comes back counts once.
        self._scanned = ~setting.reports.comes_back & (self.codes != UNKNOWN)
        self._amounts = np.zeros(len(counts))
        self._cell = (parts.codes * len(self.names) + self.codes) * self._scanned

    def add(self, rows: slice | Ints, amounts: Floats) -> None:
        self._amounts[rows] += amounts * self.counts[rows] * self._scanned[rows]

    def holds(self, scope: ClaimScope, rows: slice) -> Bools:
        return np.asarray(super().holds(scope, rows) & (self._parts.codes[rows] == scope.part))

    def look(self, now: Now) -> None:
        """The parts and the peers have done it."""

    def learn(self, step: int) -> None:
        """The parts and the peers have done it."""

    def dispersions(self, starts: Ints, now: Now) -> Floats:
        return self.peers.dispersions(starts, now)

    def share_by_age(self, cause: Cause) -> Floats:
        return self._parts.share_by_age(replace(cause, scope=ClaimScope(first=cause.scope.part)))

    def signal(self, now: Now) -> Signal | None:
        guarded = max(now.step - self._setting.timeline.weeks(TUNING.mix_guard_weeks), 0)
        if not self._parts.predicts(guarded) or self._parts.seen(now) < 2:
            return None
        found: list[Signal] = []
        for index, start in enumerate(self.peers.starts(self._windows, now.step)[::-1].tolist()):
            # Most bad batches are bad from the start, so short windows take turns until a long one stirs.
            in_turn = index in (0, 1 + now.step % (len(self._windows) - 1))
            if found or in_turn or not self.peers.ordered:
                found += filter(None, [self._signal(start, guarded, now)])
        return max(found, key=lambda s: (s.margin > 0, s.merit), default=None)

    def _signal(self, start: int, baseline: int, now: Now) -> Signal | None:
        sums = self.peers.sums(np.array([start]), now.step, now.step)
        live = np.flatnonzero(sums.expected[0] > 0)
        parts, observed, per_visit = self._observed(start, sums.scale[0] > 0, now)
        if len(live) < 2 or not len(parts):
            return None
        ages = self.peers.ages_by_group(sums.scale[0], now.step)[live]
        lines = sums.expected[0, live] * per_visit / max(sums.claims.sum(), 1e-9)
        expected, swing = self._terms(baseline, parts, now) @ ages.T * lines
        running = running_sums(np.array([observed[:, live], expected, swing]))
        first, end = runs(len(live), self.peers.ordered)
        observed, mean, swing = running.take(end, axis=2) - running.take(first, axis=2)
        groups = running_sums(
            np.array([sums.error[0], sums.expected[0], self.dispersions(np.array([start]), now)[0]])[:, live]
        )
        error, visits, dispersion = groups[:, end] - groups[:, first]
        total, log_weight = running[1, :, -1:], None
        if self.peers.ordered:
            # What windows too small to tell give up is not spent: a small fleet has better uses for it.
            newest = self.peers.weights(live, now, 2 * TUNING.new_batch_weeks)[end - 1]
            log_weight = np.log(telling(mean, self._test) * newest)
        scan = Scan(
            observed,
            mean / np.maximum(total, 1e-9),
            running[0, :, -1:],
            total,
            TUNING.crossed_tolerance**2 + self.peers.between / (end - first),
            (swing / (mean + 1e-12)) ** 2 + (error / (visits + 1e-12)) ** 2,
            dispersion / (end - first),
            log_weight,
        )
        claims = self.peers.due_now(now) * self._per_visit(start, now)
        scopes = scopes_in_play(len(live) * self._parts.seen(now), claims)
        threshold = self._setting.budget.threshold(self._test, scopes)
        if not (found := scan.strongest(threshold)):
            return None
        part, run, z, gain = found
        low, high = int(first[run]), int(end[run])
        if self.peers.ordered:
            low, high, better = best_ends(running[:, part], low, high, total[part])
            gain *= better
        scope = ClaimScope(self.name, int(live[low]), int(live[high - 1]), int(parts[part]))
        return Signal(Cause(scope, int(start), baseline), z, threshold, gain)

    def _terms(self, baseline: int | None, parts: Ints, now: Now) -> Floats:
        """Those of the mix. A new part may have come with new batches, in the place of the commonest one."""
        every = self._parts.mix(baseline).terms
        terms = every[:, parts]
        if (new := self._parts.newcomers.is_new(now.step)[parts]).any():
            terms[0, new], terms[1, new] = every[0].max(axis=0), 0
        return terms

    def _observed(self, start: int, tested: Bools, now: Now) -> tuple[Ints, Floats, float]:
        """The parts that can signal; their claims in the tested steps by group; and those of all parts."""
        reports, size = self._setting.reports, len(self._parts.names)
        rows = reports.since(start, now)
        by_step, groups = np.zeros(now.step + 1), len(self.names)
        by_step[start:] = tested
        amounts = self._amounts[rows] * by_step.take(self.steps[rows])
        lately = now.step + 1 - self._setting.timeline.weeks(TUNING.mix_guard_weeks)
        able = (self._parts.last_step >= max(lately, 0)) & self._parts.is_tested
        if size * groups <= _WHOLE_TABLE_CELLS:
            cells = np.bincount(self._cell[rows], amounts, size * groups).reshape(size, groups)
            totals = cells.sum(axis=1)
            parts = (able & (totals > TUNING.fewest_claims - 0.5)).nonzero()[0]
            return parts, cells[parts].astype(float), float(totals.sum())
        part, group = np.divmod(self._cell[rows], groups)
        parts = np.flatnonzero(able & (np.bincount(part, amounts, size) > TUNING.fewest_claims - 0.5))
        row = np.full(size, len(parts))
        row[parts] = np.arange(len(parts))
        cells = np.bincount(row[part] * groups + group, amounts, (len(parts) + 1) * groups)
        return parts, cells.reshape(-1, groups)[:-1].astype(float), float(amounts.sum())

    def _baseline(self, cause: Cause, now: Now) -> ScopeBaseline:
        share, baseline, variance, log_variance = self.peers.run_baseline(cause, now)
        mix, part = self._parts.mix(cause.baseline), cause.scope.part
        own, swing = (
            self._terms(cause.baseline, np.array([part]), now)[:, 0]
            @ self.peers.ages_by_step(cause, now).T
            * share
        )
        variance += TUNING.crossed_tolerance**2 + float(mix.variance[part]) * (
            not self._parts.newcomers.is_new(now.step)[part]
        )
        log_variance += float(swing @ baseline / max(own @ baseline, 1e-12)) ** 2
        return ScopeBaseline(own, baseline, variance, log_variance)


class PartInLabels(LabelShares):
    """A part's claims with one label of claims, such as a provider, against that pair's own past."""

    def __init__(self, setting: Setting, test: Test, labels: LabelShares, parts: LabelShares) -> None:
        both = (labels.codes != UNKNOWN) & (parts.codes != UNKNOWN)
        keys = np.where(both, parts.codes * len(labels.names) + labels.codes, UNKNOWN)
        pairs, coded = distinct(keys, len(parts.names) * len(labels.names))
        found = by_appearance(Labels(coded, tuple(map(str, pairs.tolist()))), days=setting.reports.seen)
        self._part, label = np.divmod([int(name or 0) for name in found.names], len(labels.names))
        names = tuple(
            labels.names[code] if name and parts.names[part] else OTHER
            for name, part, code in zip(found.names, self._part.tolist(), label.tolist(), strict=True)
        )
        planned = np.zeros((0, len(setting.product.grid.knots)))
        super().__init__(
            setting, CROSSED + labels.name, test, Labels(found.codes, names), planned, parts.counts
        )

    def _scope(self, label: int) -> ClaimScope:
        return ClaimScope(self.name, label, label, int(self._part[label]))
