"""The shop as it was read: parts, machines and the operations that join them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer]
Floats = NDArray[np.floating]
Bools = NDArray[np.bool_]

HOURS_PER_UNIT = {"seconds": 1 / 3600, "minutes": 1 / 60, "hours": 1.0}


class Times(NamedTuple):
    """A time for each operation. The unit is a key of HOURS_PER_UNIT, or None when not stated."""

    values: Floats
    unit: str | None

    def hours(self) -> Floats | None:
        return None if self.unit is None else self.values * HOURS_PER_UNIT[self.unit]


class Pairs(NamedTuple):
    """The entries of the matrix: each part and machine that meet, once, however many visits."""

    part: Ints
    machine: Ints
    of_operation: Ints

    def total(self, per_operation: Floats) -> Floats:
        """Adds up a figure over each pair's operations."""
        return np.bincount(self.of_operation, per_operation, len(self.part)).astype(float)


@dataclass(frozen=True, eq=False)
class Shop:
    """Parts and machines keep the input's order, and no name occurs twice among either.

    Operations are grouped by part, in the order of `parts`, and follow the route if `sequenced`.
    No array holds NaN: a missing quantity or time is 0, with a warning.
    """

    parts: tuple[str, ...]
    machines: tuple[str, ...]
    op_part: Ints
    op_machine: Ints
    sequenced: bool = False
    # For each operation, what the user's matrix held for its part and machine: "X", 1, "1,3".
    marks: NDArray[np.generic] | None = None
    quantity: Floats | None = None  # for each part
    run_time: Times | None = None  # for one unit
    setup_time: Times | None = None  # for one batch
    # Facts by machine name, for those machines that the input states them for.
    copies: Mapping[str, int] = field(default_factory=dict)
    available_hours: Mapping[str, float] = field(default_factory=dict)  # of each copy
    current_cells: Mapping[str, str] = field(default_factory=dict)
    machine_types: Mapping[str, str] = field(default_factory=dict)
    reading: str = ""  # how the input was read, in the user's words
    warnings: tuple[str, ...] = ()

    @cached_property
    def pairs(self) -> Pairs:
        width = max(len(self.machines), 1)
        codes = self.op_part.astype(np.int64) * width + self.op_machine
        unique, of_operation = np.unique(codes, return_inverse=True)
        return Pairs(unique // width, unique % width, of_operation)

    @cached_property
    def entries(self) -> list[object]:
        """What to show for each pair: the user's own mark, or 1 where the input was a list."""
        if self.marks is None:
            return [1] * len(self.pairs.part)
        shown = np.empty(len(self.pairs.part), self.marks.dtype)
        shown[self.pairs.of_operation] = self.marks
        return list(shown.tolist())

    @cached_property
    def op_units(self) -> Floats:
        """The units that pass through each operation; one of each part if none is stated."""
        return np.ones(len(self.op_part)) if self.quantity is None else self.quantity[self.op_part]

    @cached_property
    def op_load(self) -> Floats | None:
        """Units x run time for each operation, in the run time's own unit."""
        return None if self.run_time is None else self.op_units * self.run_time.values

    @cached_property
    def op_hours(self) -> Floats | None:
        """The load in hours, or None where the times or their unit are unknown."""
        hours = None if self.run_time is None else self.run_time.hours()
        return None if hours is None else self.op_units * hours

    @property
    def op_work(self) -> Floats | None:
        """The load in hours where the unit is known, and otherwise in the times' own."""
        return self.op_load if self.op_hours is None else self.op_hours

    def machine_total(self, per_operation: Floats) -> Floats:
        """Adds up a figure over each machine's operations."""
        return np.bincount(self.op_machine, per_operation, len(self.machines)).astype(float)
