"""The shop as the solver sees it: only what goes into cells, in an order of its own."""

from dataclasses import dataclass
from functools import cached_property

import networkx as nx
import numpy as np

from mcf_xl.errors import InputError, OptionError
from mcf_xl.model.fleet import Fleet
from mcf_xl.model.options import Options
from mcf_xl.model.shop import Bools, Floats, Ints, Shop

# Weights are whole numbers up to this, so that their sums are exact in whatever order.
_HEAVIEST = 2**20


@dataclass(frozen=True, eq=False)
class Problem:
    """Parts, machine types and machines (the types' copies) are numbered from 0.

    The numbering follows from the routings and the names alone, so the order of the input's rows
    and columns cannot change the result.
    """

    parts: Ints  # each one's position in the shop
    machines: Ints  # each one's position in the fleet
    type_of: Ints  # ascending
    entry_part: Ints  # ascending
    entry_type: Ints
    entry_weight: Floats
    entry_load: Floats | None  # in hours if the unit is known
    available: Floats  # hours of one copy of each type; infinite where unknown

    @classmethod
    def of(cls, shop: Shop, fleet: Fleet, options: Options) -> "Problem":
        shared = np.zeros(len(shop.machines), bool)
        shared[fleet.type_of[fleet.shared]] = True
        kept = ~shared[shop.pairs.machine]
        part, kind = shop.pairs.part[kept], shop.pairs.machine[kept]
        if not len(shop.pairs.part):
            raise InputError("No part uses any machine; mark the machines that each part visits.")
        if not len(part):
            raise OptionError("Every machine in use is shared; leave some of them for the cells.")

        parts, types = _own_order(shop, part, kind)
        if not options.keep_unused:
            parts = parts[np.bincount(part, minlength=len(parts))[parts] > 0]
            types = types[np.bincount(kind, minlength=len(types))[types] > 0]
        types = types[~shared[types]]
        part, kind = _ranks(parts, len(shop.parts))[part], _ranks(types, len(shop.machines))[kind]
        order = np.argsort(part * len(types) + kind)

        type_of = _ranks(types, len(shop.machines))[fleet.type_of]
        machines = np.argsort(type_of, kind="stable")[(type_of < 0).sum() :]
        available = np.full(len(types), np.inf)
        if shop.op_hours is not None:
            available[type_of[machines]] = fleet.hours[machines]
        load = shop.op_work
        return cls(
            parts=parts,
            machines=machines,
            type_of=type_of[machines],
            entry_part=part[order],
            entry_type=kind[order],
            entry_weight=pair_weights(shop, options.weight)[kept][order],
            entry_load=None if load is None else shop.pairs.total(load)[kept][order],
            available=available,
        )

    @property
    def n_parts(self) -> int:
        return len(self.parts)

    @property
    def n_machines(self) -> int:
        return len(self.machines)

    @property
    def n_types(self) -> int:
        return len(self.available)

    @property
    def has_copies(self) -> bool:
        return self.n_machines > self.n_types

    @property
    def density(self) -> float:
        return len(self.entry_part) / (self.n_parts * self.n_types)

    @cached_property
    def route_starts(self) -> Ints:
        """Part p's entries run from route_starts[p] to route_starts[p + 1]."""
        return np.searchsorted(self.entry_part, np.arange(self.n_parts + 1))

    @cached_property
    def part_weight(self) -> Floats:
        """What a void of each part weighs: its average entry, but no more than the shop's.

        Heavier voids would drive a low runner from its machines to the smallest cell, or a
        machine from the cell of its high runner.
        """
        total = np.bincount(self.entry_part, self.entry_weight, self.n_parts)
        average = total / np.maximum(np.diff(self.route_starts), 1)
        return np.round(average.clip(1, self.entry_weight.mean()))

    def routings(self, parts: Ints) -> Bools:
        """Which types each of `parts` uses."""
        starts, lengths = self.route_starts[parts], np.diff(self.route_starts)[parts]
        rows = np.repeat(np.arange(len(parts)), lengths)
        entries = np.arange(len(rows)) + (starts - np.cumsum(lengths) + lengths)[rows]
        uses = np.zeros((len(parts), self.n_types), bool)
        uses[rows, self.entry_type[entries]] = True
        return uses

    @cached_property
    def routing_of(self) -> Ints:
        """For each part, the first part that has the same machines."""
        marks = _mixed_sums(self.entry_part, self.entry_type.astype(np.uint64), self.n_parts)
        _, first, same = np.unique(marks, return_index=True, return_inverse=True)
        return first[same]

    @cached_property
    def groups(self) -> tuple[Ints, Ints]:
        """The independent group of each part and of each type; -1 for a part with no entry."""
        first_type = self.entry_type[self.route_starts[self.entry_part]]
        linked = np.zeros((self.n_types, self.n_types), bool)
        linked[first_type, self.entry_type] = True
        # Cheap, and leaves networkx a few edges rather than hundreds of thousands.
        root = (linked | linked.T | np.eye(self.n_types, dtype=bool)).argmax(axis=1)
        between = np.unique(root[first_type] * self.n_types + root[self.entry_type])
        graph = nx.Graph(list(enumerate(root.tolist())))
        graph.add_edges_from(divmod(edge, self.n_types) for edge in between.tolist())
        of_type, of_part = np.zeros(self.n_types, int), np.full(self.n_parts, -1)
        for group, types in enumerate(sorted(nx.connected_components(graph), key=min)):
            of_type[list(types)] = group
        of_part[self.entry_part] = of_type[self.entry_type]
        return of_part, of_type


def pair_weights(shop: Shop, weight: str) -> Floats:
    """What a move of each of the shop's pairs weighs."""
    if weight == "none":
        return np.ones(len(shop.pairs.part))
    if weight == "quantity":
        if shop.quantity is None or not shop.quantity.any():
            raise OptionError(
                'weight is "quantity", but no quantities were found; '
                'add a quantity column or set weight to "none".'
            )
        amounts = shop.quantity[shop.pairs.part]
    else:
        amounts = shop.pairs.total(required_load(shop, 'weight is "load"'))
    return np.maximum(np.round(amounts * (_HEAVIEST / (amounts.max() or 1))), 1)


def required_load(shop: Shop, need: str) -> Floats:
    if shop.op_load is None:
        raise OptionError(
            f"{need}, but no run times were found; add a column of times or drop that option."
        )
    if not shop.op_load.any():
        raise OptionError(
            f"{need}, but each quantity × run time is 0; fill them in or drop that option."
        )
    return shop.op_load


def _ranks(order: Ints, size: int) -> Ints:
    ranks = np.full(size, -1)
    ranks[order] = np.arange(len(order))
    return ranks


def _own_order(shop: Shop, part: Ints, kind: Ints) -> tuple[Ints, Ints]:
    """Sorts by a fingerprint of each one's neighbourhood, and only then by name.

    Names alone would not do: a matrix with no labels is named by position.
    """
    n_parts, n_types = len(shop.parts), len(shop.machines)
    of_type: Ints = np.zeros(n_types, np.uint64)
    for _ in range(3):
        of_type = _mixed_sums(kind, _mixed_sums(part, of_type[kind], n_parts)[part], n_types)
    types = _by_fingerprint(of_type, shop.machines)
    of_part = _mixed_sums(part, _ranks(types, n_types).astype(np.uint64)[kind], n_parts)
    return _by_fingerprint(of_part, shop.parts), types


def _by_fingerprint(fingerprints: Ints, names: tuple[str, ...]) -> Ints:
    by_name = np.array(sorted(range(len(names)), key=names.__getitem__))
    return by_name[np.argsort(fingerprints[by_name], kind="stable")]


def _mixed_sums(owner: Ints, values: Ints, size: int) -> Ints:
    """For each owner, a 64-bit hash of its values that does not depend on their order."""
    mixed = values + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):  # SplitMix64
        mixed = (mixed ^ (mixed >> np.uint64(shift))) * np.uint64(factor)
    sums = np.zeros(size, np.uint64)
    np.add.at(sums, owner, mixed ^ (mixed >> np.uint64(31)))
    return sums
