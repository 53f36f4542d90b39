"""Layouts side by side, so that a step of the search is a few array operations for all of them."""

from typing import NamedTuple

import numpy as np

from mcf_xl.model.shop import Floats, Ints


class Pool(NamedTuple):
    parts: Ints  # (layouts, parts)
    machines: Ints  # (layouts, machines)
    counts: Ints  # a layout's cells are numbered from 0 to its count - 1
    merits: Floats
    faults: Floats  # 0 where every limit and rule is kept

    @classmethod
    def unscored(cls, parts: Ints, machines: Ints, counts: Ints) -> "Pool":
        unknown = np.full(len(counts), np.inf)
        return cls(parts.astype(np.int16), machines.astype(np.int16), counts, -unknown, unknown)

    @classmethod
    def joined(cls, pools: list["Pool"]) -> "Pool":
        return cls._make(np.concatenate(column) for column in zip(*pools, strict=True))

    def take(self, layouts: Ints) -> "Pool":
        return Pool._make(column[layouts] for column in self)

    def put(self, layouts: Ints, others: "Pool") -> None:
        for column, other in zip(self, others, strict=True):
            column[layouts] = other

    def ranking(self) -> Ints:
        """The best layout first."""
        return np.lexsort((self.counts, -self.merits, self.faults))

    def standing(self, layout: int) -> tuple[float, float]:
        return -float(self.faults[layout]), float(self.merits[layout])

    def no_worse_than(self, others: "Pool") -> Ints:
        better = (self.faults == others.faults) & (self.merits >= others.merits)
        return np.flatnonzero(better | (self.faults < others.faults))
