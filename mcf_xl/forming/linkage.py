"""Groups machine types by the parts that they have in common, as a start for the search."""

import numpy as np

from mcf_xl.forming.problem import Problem
from mcf_xl.model.shop import Floats, Ints

_MOST_MEETINGS = 2_000_000


class Linkage:
    """Average linkage: the two groups whose types meet most often are joined, over and over."""

    def __init__(self, problem: Problem) -> None:
        size = problem.n_types
        affinity = _affinity(problem)
        np.fill_diagonal(affinity, -np.inf)
        members = np.ones(size)
        group = np.arange(size, dtype=np.int16)
        self._groups = [group.copy()]
        # Each row's best partner is kept, so that a join does not search the whole matrix.
        partner = affinity.argmax(axis=1)
        rows = np.arange(size)
        for _ in range(size - 1):
            kept = int(affinity[rows, partner].argmax())
            gone = int(partner[kept])
            joined = members[kept] * affinity[kept] + members[gone] * affinity[gone]
            members[kept] += members[gone]
            affinity[kept] = affinity[:, kept] = joined / members[kept]
            affinity[gone] = affinity[:, gone] = -np.inf
            partner[gone] = gone
            stale = np.flatnonzero(((partner == kept) | (partner == gone)) & (rows != gone))
            partner[stale] = affinity[stale].argmax(axis=1)
            group[group == gone] = kept
            self._groups.append(group.copy())

    def cut(self, count: int) -> Ints:
        """Each type's group when there are `count`, or one for each type if that is fewer."""
        return np.unique(self._groups[-min(count, len(self._groups))], return_inverse=True)[1]


def _affinity(problem: Problem) -> Floats:
    """Parts in common, over the geometric mean of the two types' parts."""
    size, lengths = problem.n_types, np.diff(problem.route_starts)
    # The parts' order is a shuffle, so the first of them are a fair sample.
    sampled = max(int(np.searchsorted(np.cumsum(lengths * lengths), _MOST_MEETINGS)), 1)
    entries = problem.route_starts[sampled]
    part, kind = problem.entry_part[:entries], problem.entry_type[:entries]
    fellows = lengths[part]
    first = problem.route_starts[part] - np.cumsum(fellows) + fellows
    other = kind[np.arange(fellows.sum()) + np.repeat(first, fellows)]
    met = np.bincount(np.repeat(kind, fellows) * size + other, minlength=size * size)
    met = met.reshape(size, size)
    scale = np.sqrt(np.maximum(met.diagonal(), 1))
    return met / np.outer(scale, scale)
