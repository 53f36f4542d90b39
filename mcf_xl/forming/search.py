"""The one search behind every objective and limit: kick, descend, keep what is no worse.

Its budgets count steps, never seconds, so a busy computer finds the same cells.
"""

from collections.abc import Callable

import numpy as np

from mcf_xl.forming.descent import Descent
from mcf_xl.forming.kicks import kick
from mcf_xl.forming.pool import Pool
from mcf_xl.model.shop import Ints

EFFORT = {"quick": 0.25, "normal": 1.0, "thorough": 8.0}

_PATIENCE = (4, 100)  # steps with no better layout before it stops, in large and in small shops
_SHARE_IF_AGREED, _LEAST_IF_AGREED = 0.6, 25  # of those steps
_SMALL_SHOP = 600  # entries
_MOST_WORK = 80_000_000  # places looked at in all: a second or two
_FEWEST_STEPS = 60  # the limit in a shop so large that this is more work
_CULL_EVERY = 15  # steps; then the best quarter replaces the worst
_RENT_SPREAD = 0.6
_FINALISTS = 8


def search(
    descent: Descent,
    pool: Pool,
    effort: float,
    random: np.random.Generator,
    report: Callable[[float], None],
) -> Pool:
    """The best few different layouts, the best first."""
    patience, most_steps = _budget(descent, pool, effort)
    best, improved_at = pool.standing(pool.ranking()[0]), 0
    step, done = 0, 0.0
    # A shop that kept yielding for long is a hard one, and is given longer.
    while step < (end := min(_waiting(pool, patience) + 2 * improved_at, most_steps)):
        report(done := max(done, step / end))
        step += 1
        _step(descent, pool, best[1], random)
        ranking = pool.ranking()
        if pool.standing(ranking[0]) > best:
            best, improved_at = pool.standing(ranking[0]), step
        if step % _CULL_EVERY == 0:
            quarter = len(ranking) // 4
            pool.put(ranking[-quarter:], pool.take(ranking[:quarter]))
    finalists = descent.settle(
        pool.take(_different(pool)[: min(_FINALISTS, len(pool.counts) // 4)])
    )
    report(1.0)
    return finalists.take(finalists.ranking())


def _budget(descent: Descent, pool: Pool, effort: float) -> tuple[int, int]:
    """Each entry is evidence, so the larger a shop, the less often a start misleads."""
    problem, (least, most) = descent.problem, _PATIENCE
    members, entries = problem.n_parts + problem.n_machines, len(problem.entry_part)
    patience = np.clip(most * _SMALL_SHOP // entries, least, min(most, 20 + members))
    work = int(pool.counts.sum()) * members + len(pool.counts) * entries
    return int(patience * effort + 1), int(max(_MOST_WORK // work, _FEWEST_STEPS) * effort)


def _waiting(pool: Pool, patience: int) -> int:
    """Where most layouts have come to the same best, a better one is less likely."""
    best = pool.ranking()[0]
    agreed = (pool.merits == pool.merits[best]) & (pool.faults == pool.faults[best])
    if agreed.mean() < 0.5:
        return patience
    return max(int(patience * _SHARE_IF_AGREED), min(patience, _LEAST_IF_AGREED))


def _step(descent: Descent, pool: Pool, best_merit: float, random: np.random.Generator) -> None:
    """The first turn sees uneven rents, which lets cells grow and shrink; the second true ones."""
    kicked = kick(pool, descent.problem, descent.limits.cells, random)
    rent = descent.objective.rent_to_beat(best_merit)
    uneven, ties = random.random((2, kicked.counts.max(), len(kicked.counts))) - 0.5
    found = descent.turns(kicked, [rent * (1 + _RENT_SPREAD * uneven), rent * (1 + 1e-4 * ties)])
    kept = found.no_worse_than(pool)
    pool.put(kept, found.take(kept))


def _different(pool: Pool) -> Ints:
    """The ranking, without the layouts that only equal the one before."""
    ranking = pool.ranking()
    repeats = (np.diff(pool.merits[ranking]) == 0) & (np.diff(pool.faults[ranking]) == 0)
    return ranking[np.concatenate([[True], ~repeats])]
