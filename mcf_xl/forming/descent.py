"""Improves layouts by turns: all parts to their best cells, then all machines to theirs."""

from collections.abc import Callable

import numpy as np

from mcf_xl.forming.gains import Demand, Gains
from mcf_xl.forming.limits import Bounds, Limits
from mcf_xl.forming.objective import Objective
from mcf_xl.forming.placing import Placer
from mcf_xl.forming.pool import Pool
from mcf_xl.forming.sizes import fit_sizes, misfit
from mcf_xl.forming.tally import NOWHERE, at_cells, best_cells
from mcf_xl.model.shop import Bools, Floats, Ints

_MOST_TURNS = 30
_SHUT = 1e18  # the rent in a cell that a layout does not have


class Descent:
    def __init__(
        self, gains: Gains, objective: Objective, limits: Limits, placer: Placer | None
    ) -> None:
        self.gains, self.objective, self.limits, self._placer = gains, objective, limits, placer
        self.problem = gains.problem

    def turns(self, pool: Pool, rents: list[Floats]) -> Pool:
        """One turn for each rent, which may differ by cell and layout."""
        parts, machines = pool.parts, pool.machines
        cells = int(pool.counts.max())
        is_open = np.arange(cells)[:, None] < pool.counts
        for rent in rents:
            gain = self.gains.of_parts(machines, cells, rent)
            parts = _choose(gain, parts, is_open, self.limits.parts)
            demand = self.gains.demand(parts, cells)
            gain = self.gains.of_machines(demand, rent)
            machines = self._choose_machines(gain, machines, is_open, demand)
        return self._scored(Pool.unscored(parts, machines, pool.counts), is_open, demand)

    def scored(self, pool: Pool) -> Pool:
        """The layouts as they are, with their merits and faults. Nothing may be NOWHERE."""
        is_open = np.arange(pool.counts.max())[:, None] < pool.counts
        return self._scored(pool, is_open, self.gains.demand(pool.parts, len(is_open)))

    def settle(self, pool: Pool) -> Pool:
        """Turns until no layout gets better."""
        for _ in range(_MOST_TURNS):
            merit = max(float(pool.merits[pool.ranking()[0]]), 0)
            turned = self.turns(pool, [np.array(self.objective.rent_to_beat(merit))])
            better = np.setdiff1d(np.arange(len(pool.counts)), pool.no_worse_than(turned))
            if not len(better):
                break
            pool.put(better, turned.take(better))
        return pool

    def _scored(self, pool: Pool, is_open: Bools, demand: Demand) -> Pool:
        faults = misfit(pool.parts, is_open, self.limits.parts)
        if self._placer is None:
            faults += misfit(pool.machines, is_open, self.limits.machines)
        else:
            loads = self.gains.machine_loads(demand, pool.machines)
            faults += self._placer.faults(pool.machines, is_open, loads)
        merits = self.objective.merit(*self.gains.inside_and_area(demand, pool.machines))
        return pool._replace(merits=merits, faults=faults)

    def _choose_machines(self, gain: Floats, before: Ints, is_open: Bools, demand: Demand) -> Ints:
        placer = self._placer
        if placer is None:
            return _choose(gain, before, is_open, self.limits.machines)
        gain[~is_open] = -_SHUT
        loads = self.gains.machine_loads(demand, np.maximum(before, 0))
        after = placer.place(gain, is_open, loads)
        return _better(before, after, gain, lambda labels: placer.faults(labels, is_open, loads))


def _choose(gain: Floats, before: Ints, is_open: Bools, bounds: Bounds) -> Ints:
    gain[~is_open] = -_SHUT
    after = best_cells(gain)
    loose = bounds.least <= 1 and bounds.most == after.shape[1]
    if not fit_sizes(after, gain, is_open, bounds) or loose:
        return after
    return _better(before, after, gain, lambda labels: misfit(labels, is_open, bounds))


def _better(before: Ints, after: Ints, gain: Floats, faults: Callable[[Ints], Floats]) -> Ints:
    """Mending is greedy, so the places before it can be the better ones."""
    placed = np.maximum(before, 0)
    gained = (at_cells(gain, after) - at_cells(gain, placed)).sum(axis=1)
    mended = faults(placed) - faults(after)
    keep = (before != NOWHERE).all(axis=1) & ((mended < 0) | ((mended == 0) & (gained < 0)))
    return np.where(keep[:, None], before, after)
