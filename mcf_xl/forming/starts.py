"""The layouts that the search starts from: the colouring, machine groups, and random ones."""

from functools import cache

import numpy as np

from mcf_xl.forming.descent import Descent
from mcf_xl.forming.gains import Gains
from mcf_xl.forming.linkage import Linkage
from mcf_xl.forming.paper import first_stage
from mcf_xl.forming.pool import Pool
from mcf_xl.forming.problem import Problem
from mcf_xl.forming.tally import NOWHERE
from mcf_xl.model.dissimilarity import Weights
from mcf_xl.model.shop import Floats, Ints

_MOST_COLOURED = 150  # parts; in a larger shop the commonest routings stand for the rest
_PLACES = 120_000  # cells x members x layouts that one step should handle
_FEWEST_LAYOUTS, _MOST_LAYOUTS = 4, 64


def starting_pool(
    descent: Descent, weights: Weights, known: list[Pool], random: np.random.Generator
) -> Pool:
    """The colouring, the `known` layouts and others, each no worse than it came."""
    problem, cells = descent.problem, descent.limits.cells
    linkage = Linkage(problem)
    count = cells.least if cells.least == cells.most else _promising_count(descent, linkage)
    given = Pool.joined([colouring(descent.gains, count, weights), *known])

    wanted = _PLACES // (count * (problem.n_parts + problem.n_machines))
    layouts = int(np.clip(wanted, _FEWEST_LAYOUTS, _MOST_LAYOUTS)) - 1
    counts = np.clip(random.integers(count * 2 // 3, count * 4 // 3 + 2, layouts), *cells)
    counts[0] = count
    drawn = random.integers(0, counts[:, None], (layouts, problem.n_machines))
    # Linkage leaves odd machines alone until late, so deeper cuts offer other large groups.
    for depth in range(layouts // 4 + 1):
        drawn[depth] = _largest_groups(problem, linkage, int(counts[depth]), depth)

    pool = Pool.joined([given, from_machines(problem, drawn, counts)])
    pool = descent.turns(pool, [_first_rent(descent)] * 2)
    whole = np.flatnonzero((given.parts != NOWHERE).all(axis=1))
    if len(whole):
        came = descent.scored(given.take(whole))
        kept = came.no_worse_than(pool.take(whole))
        pool.put(whole[kept], came.take(kept))
    return pool


def colouring(gains: Gains, count: int, weights: Weights) -> Pool:
    parts, machines = first_stage(gains, count, weights, _MOST_COLOURED)
    return Pool.unscored(parts[None], machines[None], np.array([count]))


def from_machines(problem: Problem, machines: Ints, counts: Ints) -> Pool:
    return Pool.unscored(np.full((len(machines), problem.n_parts), NOWHERE), machines, counts)


def _first_rent(descent: Descent) -> Floats:
    return np.array(descent.objective.rent_to_beat(0.5))


def _largest_groups(problem: Problem, linkage: Linkage, count: int, depth: int) -> Ints:
    groups = linkage.cut(count + depth)
    rank = np.argsort(np.argsort(-np.bincount(groups), kind="stable"))[groups]
    return np.where(rank < count, rank, NOWHERE)[problem.type_of]


def _promising_count(descent: Descent, linkage: Linkage) -> int:
    """Climbs toward the count whose machine groups do best, in strides and then in steps."""
    problem, (fewest, most) = descent.problem, descent.limits.cells

    @cache
    def standing(count: int) -> tuple[float, float]:
        machines = _largest_groups(problem, linkage, count, 0)[None]
        pool = from_machines(problem, machines, np.array([count]))
        return descent.turns(pool, [_first_rent(descent)]).standing(0)

    best = count = fewest
    while count < min(most, 2 * best + 2):
        count = min(count + 1 + count // 2, most)
        best = max(best, count, key=standing)
    stride = best // 4 + 1
    while stride:
        near = max(best, max(best - stride, fewest), min(best + stride, most), key=standing)
        best, stride = near, stride if near != best else stride // 2
    return best
