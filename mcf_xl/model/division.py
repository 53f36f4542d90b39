"""Divides the operations on one type of machine among its copies.

A part keeps to one copy, in its own cell if it can. Only the available hours send it elsewhere,
or divide its operations between copies.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mcf_xl.model.shop import Bools, Floats, Ints, Shop

SLACK = 1 + 1e-9  # rounding must not turn a full machine into an overloaded one

_MOST_EXCHANGED = 150  # jobs; where there are more, each is small and packing alone does well
_MOST_EXCHANGES = 30


class _Cost(NamedTuple):
    excess: float  # hours beyond what the copies offer
    away: float  # the worth of the jobs that leave their cell


@dataclass(frozen=True, eq=False)
class _Jobs:
    """Work that goes to one copy as a whole."""

    size: Floats
    worth: Floats
    home: Bools  # jobs by copies
    available: float  # of each copy

    def busy(self, chosen: Ints) -> Floats:
        return np.bincount(chosen, self.size, self.home.shape[1]).astype(float)

    def excess(self, busy: Floats) -> Floats:
        return np.maximum(busy - self.available * SLACK, 0)

    def cost(self, chosen: Ints) -> _Cost:
        away = ~self.home[np.arange(len(chosen)), chosen]
        return _rounded(self.excess(self.busy(chosen)).sum(), self.worth[away].sum())

    @property
    def least_cost(self) -> _Cost:
        """No division costs less."""
        copies = self.home.shape[1]
        excess = copies * self.excess(np.array(self.size.sum() / copies))
        return _rounded(excess, self.worth[~self.home.any(axis=1)].sum())


def _rounded(excess: float | Floats, away: float) -> _Cost:
    return _Cost(round(float(excess), 6), round(float(away), 9))


def divide(
    shop: Shop, ops: Ints, part_cell: Ints, copy_cell: Ints, available: float, weight: str
) -> Ints:
    """Which copy does each of `ops`: with least overload, and then the least weight of moves."""
    known = shop.op_work
    load, units = (shop.op_units if known is None else known)[ops], shop.op_units[ops]
    part = shop.op_part[ops]
    if shop.op_hours is None:  # a load in no known unit cannot be held against hours
        available = np.inf
    # By name, so that the input's order settles no tie.
    names = np.array([shop.parts[each] for each in part.tolist()], object)
    whole = np.unique(names, return_inverse=True)[1]
    single = np.argsort(np.lexsort((load, whole)))

    best, least = np.zeros(len(ops), int), np.inf
    for job in (whole, single):
        first, size = np.unique(job, return_index=True)[1], np.bincount(job, load).astype(float)
        home = part_cell[part[first]][:, None] == copy_cell
        jobs = _Jobs(size, _worth(weight, units[first], size), home, available)
        chosen = min(_divisions(jobs), key=jobs.cost)
        if (excess := jobs.cost(chosen).excess) < least:
            best, least = chosen[job], excess
        if least <= jobs.least_cost.excess:
            break
    return best


def _worth(weight: str, units: Floats, size: Floats) -> Floats:
    """What it costs to send each job away. Among equal moves, the fewest units travel."""
    if weight == "none":
        return 1 + units / (2 * units.sum() + 1)
    amount = units if weight == "quantity" else size
    return amount / (amount.max(initial=0) or 1) + 1e-7


def _divisions(jobs: _Jobs) -> Iterator[Ints]:
    """Largest first spreads the work best; most worth for each hour first keeps most at home."""
    largest = np.argsort(-jobs.size, kind="stable")
    worthiest = np.argsort(jobs.size / jobs.worth, kind="stable")
    for order, tight in ((largest, False), (worthiest, False), (largest, True)):
        chosen = _pack(jobs, order, tight)
        if jobs.cost(chosen) > jobs.least_cost and sum(jobs.home.shape) <= _MOST_EXCHANGED:
            chosen = _exchanged(jobs, chosen)
        yield chosen
        if jobs.cost(chosen) <= jobs.least_cost:
            return


def _pack(jobs: _Jobs, order: Ints, tight: bool) -> Ints:
    """Each job to the idlest copy at home; what does not fit there goes last, anywhere.

    Packing `tight` takes the fullest copy with room and lets no job wait: more moves, but it
    finds room where spreading the work does not.
    """
    copies = range(jobs.home.shape[1])
    busy, served = [0.0] * len(copies), [0] * len(copies)
    chosen, sizes, waiting = np.zeros(len(order), int), jobs.size.tolist(), order.tolist()
    for only_home in (False,) if tight else (True, False):
        queue, waiting = waiting, []
        for job in queue:
            at_home = jobs.home[job].tolist()
            room = [c for c in copies if busy[c] + sizes[job] <= jobs.available * SLACK]
            near = [c for c in room if at_home[c]]
            if only_home and not near:
                waiting.append(job)
                continue
            if tight and room:
                copy = max(room, key=lambda c: (busy[c], at_home[c]))
            else:
                candidates = near or room or [c for c in copies if at_home[c]] or copies
                copy = min(candidates, key=lambda c: (busy[c], served[c]))
            busy[copy] += sizes[job]
            served[copy] += 1
            chosen[job] = copy
        waiting.sort(key=lambda job: -sizes[job])
    return chosen


def _exchanged(jobs: _Jobs, chosen: Ints) -> Ints:
    """Swaps two jobs while that lowers the cost. Each copy holds an empty job to swap with."""
    count, copies = jobs.home.shape
    size = np.append(jobs.size, np.zeros(copies))
    away = np.vstack([jobs.worth[:, None] * ~jobs.home, np.zeros((copies, copies))])
    for _ in range(_MOST_EXCHANGES):
        at = np.append(chosen, np.arange(copies))
        busy = jobs.busy(chosen)[at][:, None]
        # The change for the row's job and its copy, when it changes places with the column's.
        excess = jobs.excess(busy - size[:, None] + size) - jobs.excess(busy)
        leaving = away[:, at] - away[np.arange(len(at)), at][:, None]
        excess = np.round(excess + excess.T, 6) * (at[:, None] != at)
        leaving = np.where(excess == excess.min(), np.round(leaving + leaving.T, 9), np.inf)
        if excess.min() == 0 and leaving.min() >= 0:
            break
        one, other = np.unravel_index(leaving.argmin(), leaving.shape)
        at[[one, other]] = at[[other, one]]
        chosen = at[:count]
    return chosen
