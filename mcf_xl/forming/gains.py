"""What each part and machine would gain in each cell, for many layouts at once.

Every objective comes down to one sum: the entries inside the blocks, less a rent for each place
inside them. With the machines fixed, each part's best cell follows at once, and so do the
machines' with the parts fixed.
"""

from typing import NamedTuple

import numpy as np

from mcf_xl.forming.problem import Problem
from mcf_xl.forming.tally import NOWHERE, Tally, at_cells, cell_sizes
from mcf_xl.model.shop import Floats, Ints


class Demand(NamedTuple):
    """What the families ask of each machine type, as (cells, layouts, types)."""

    entries: Floats
    load: Floats | None  # only where copies must divide it
    family_weight: Floats  # (cells, layouts)


class Gains:
    def __init__(self, problem: Problem, with_loads: bool = False) -> None:
        self.problem = problem
        self.total = float(problem.entry_weight.sum())
        part, kind, weight = problem.entry_part, problem.entry_type, problem.entry_weight
        shape = (problem.n_types, problem.n_parts)
        self._by_type = Tally(kind, part, weight, shape)
        self._part_weight = None if (weight == 1).all() else problem.part_weight

        self._copies = np.bincount(problem.type_of)
        first = np.cumsum(self._copies) - self._copies
        rank = np.arange(problem.n_machines) - first[problem.type_of]
        self._ranks = [np.flatnonzero(rank == r) for r in range(rank.max() + 1)]
        on_copy = [np.flatnonzero(self._copies[kind] > r) for r in range(len(self._ranks))]
        entry = np.concatenate(on_copy)
        copy = np.concatenate([first[kind[entries]] + r for r, entries in enumerate(on_copy)])
        self._by_part = Tally(part[entry], copy, weight[entry], (shape[1], problem.n_machines))

        self._load_by_type = None
        self._type_load = self._capacity = np.zeros(problem.n_types)
        if problem.entry_load is not None:
            # Whole numbers, like the weights.
            scale = 2**30 / (problem.entry_load.max() or 1)
            load = np.round(problem.entry_load * scale)
            self._type_load = np.bincount(kind, load, problem.n_types).astype(float)
            # Work that the copies cannot do between them is an overload, not a move.
            self._capacity = np.maximum(problem.available * scale, self._type_load / self._copies)
            limited = np.isfinite(self._capacity[self._copies > 1]).any()
            if limited or (with_loads and problem.has_copies):
                self._load_by_type = Tally(kind, part, load, shape)

    def of_parts(self, machines: Ints, cells: int, rent: Floats) -> Floats:
        """`rent` is (cells, layouts), or anything that broadcasts to it."""
        counted = self._first_in_cell(machines, cells) if self.problem.has_copies else None
        gain = self._by_part(machines, cells, counted)
        due = (rent * cell_sizes(machines, cells)).astype(gain.dtype)[..., None]
        gain -= due if self._part_weight is None else due * self._part_weight
        return gain

    def demand(self, parts: Ints, cells: int) -> Demand:
        return Demand(
            self._by_type(parts, cells),
            self._load_by_type(parts, cells) if self._load_by_type else None,
            cell_sizes(parts, cells, self._part_weight),
        )

    def of_machines(self, demand: Demand, rent: Floats) -> Floats:
        """A type's later copies gain only what the earlier ones, in their best cells, leave."""
        due = (rent * demand.family_weight).astype(demand.entries.dtype)[..., None]
        if not self.problem.has_copies:
            return demand.entries - due
        cells, layouts, _ = demand.entries.shape
        gain = np.empty((cells, layouts, self.problem.n_machines))
        unserved, reach = np.ones(demand.entries.shape), self._reach(demand)
        for rank, copies in enumerate(self._ranks):
            types = self.problem.type_of[copies]
            entries = demand.entries[..., types]
            served = np.minimum(unserved[..., types], reach[..., types])
            gain[..., copies] = entries * served - due
            if rank:  # a spare copy should stand where it has work to share
                gain[..., copies] -= (entries == 0) * due.max(axis=0)
            chosen = gain[..., copies].argmax(axis=0) == np.arange(cells)[:, None, None]
            unserved[..., types] -= served * chosen
        return gain

    def inside_and_area(self, demand: Demand, machines: Ints) -> tuple[Floats, Floats]:
        """The weight of the entries inside the blocks, and of all places inside them."""
        cells = len(demand.entries)
        area = (demand.family_weight * cell_sizes(machines, cells)).sum(axis=0)
        if not self.problem.has_copies:
            return at_cells(demand.entries, machines).sum(axis=1, dtype=float), area
        served = np.minimum(self._copies_in(machines, cells) * self._reach(demand), 1)
        return np.round((demand.entries * served).sum(axis=(0, 2)), 6), area

    def machine_loads(self, demand: Demand, machines: Ints) -> Floats:
        """Each machine's load; copies share their cell's work, and the idlest take the rest."""
        type_of = self.problem.type_of
        if demand.load is None:
            return np.broadcast_to((self._type_load / self._copies)[type_of], machines.shape)
        here = self._copies_in(machines, len(demand.load))
        each = np.minimum(demand.load / np.maximum(here, 1), self._capacity)
        level = self._type_load / self._copies
        for _ in range(min(len(self._ranks), len(each)) - 1):
            above = here * (each > level)
            idle = np.maximum(self._copies - above.sum(axis=0), 1)
            level = (self._type_load - (each * above).sum(axis=0)) / idle
        return at_cells(np.maximum(each, level)[..., type_of], machines)

    def _reach(self, demand: Demand) -> Floats:
        """The share of a cell's work on a type that one copy has the hours for."""
        if demand.load is None:
            return np.ones(demand.entries.shape)
        return np.minimum(self._capacity / np.maximum(demand.load, 1) + (demand.load == 0), 1)

    def _copies_in(self, machines: Ints, cells: int) -> Floats:
        here = machines == np.arange(cells)[:, None, None]
        first = np.cumsum(self._copies) - self._copies
        return np.add.reduceat(here, first, axis=2, dtype=float)

    def _first_in_cell(self, machines: Ints, cells: int) -> Floats:
        """1 for a machine, 0 for a further copy in the same cell, which serves no further entry."""
        layouts = np.arange(len(machines))[:, None]
        taken = np.zeros((len(machines), self.problem.n_types, cells - NOWHERE), bool)
        first = np.empty(machines.shape, np.float32)
        for copies in self._ranks:
            place = layouts, self.problem.type_of[copies], machines[:, copies]
            first[:, copies] = ~taken[place]
            taken[place] = True
        return first
