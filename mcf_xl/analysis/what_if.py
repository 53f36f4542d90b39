"""What one change would save while every other machine and every part stays in its cell.

Only the machine types that a change touches have their work divided again, by the model's own
rule, so that a figure is exact and still quick on a large shop.
"""

from typing import NamedTuple

import numpy as np

from mcf_xl.analysis.flows import legs_between_cells
from mcf_xl.model.division import divide
from mcf_xl.model.layout import SHARED, Layout
from mcf_xl.model.shop import Ints

_GONE = -3  # in place of a cell, for an operation that is taken out


class Saving(NamedTuple):
    moves: int
    trips: float | None  # None where the order of the steps is unknown


class WhatIf:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._op_cell = layout.machine_cell[layout.shop.op_machine]
        self._trips = self._count_trips(self._op_cell)
        self.divided = 0  # operations divided among copies so far: the costly step

    def with_copy(self, machine_type: int, cell: int) -> tuple[Saving, float | None]:
        """One more copy of a type, in `cell`; and the hours that this copy would take on."""
        ops = self._ops_on(machine_type)
        copy_cell = np.append(self._copy_cells(machine_type), cell)
        chosen = self._divide(machine_type, ops, copy_cell)
        op_cell = self._op_cell.copy()
        op_cell[ops] = copy_cell[chosen]
        saving = self._saving(ops, self._count_moves(ops, chosen, op_cell), op_cell)
        hours = self._layout.source.op_hours
        taken_on = ops[chosen == len(copy_cell) - 1]
        return saving, None if hours is None else float(hours[taken_on].sum())

    def with_shared(self, machine_type: int) -> Saving:
        """Every copy of a type taken out of its cell and shared."""
        ops = self._ops_on(machine_type)
        op_cell = self._op_cell.copy()
        op_cell[ops] = SHARED
        return self._saving(ops, 0, op_cell)

    def without(self, dropped: Ints) -> Saving:
        """Some operations done elsewhere, which may free a copy for other parts."""
        source = self._layout.source
        op_cell = self._op_cell.copy()
        op_cell[dropped] = _GONE
        types = np.unique(source.op_machine[dropped])
        left = 0
        for machine_type in types.tolist():
            ops = np.setdiff1d(self._ops_on(machine_type), dropped, assume_unique=True)
            copy_cell = self._copy_cells(machine_type)
            chosen = self._divide(machine_type, ops, copy_cell)
            op_cell[ops] = copy_cell[chosen]
            left += self._count_moves(ops, chosen, op_cell)
        return self._saving(np.flatnonzero(np.isin(source.op_machine, types)), left, op_cell)

    def _ops_on(self, machine_type: int) -> Ints:
        return np.flatnonzero(self._layout.source.op_machine == machine_type)

    def _copy_cells(self, machine_type: int) -> Ints:
        return self._layout.machine_cell[self._layout.fleet.type_of == machine_type]

    def _divide(self, machine_type: int, ops: Ints, copy_cell: Ints) -> Ints:
        """Which copy does each operation."""
        if len(copy_cell) == 1 or not len(ops):
            return np.zeros(len(ops), int)
        self.divided += len(ops)
        layout = self._layout
        hours = layout.fleet.hours[layout.fleet.type_of == machine_type][0]
        return divide(layout.source, ops, layout.part_cell, copy_cell, hours, layout.options.weight)

    def _saving(self, ops: Ints, left: int, op_cell: Ints) -> Saving:
        """`ops` are all the operations on the changed types, and `left` their moves afterwards."""
        now = self._count_moves(ops, self._layout.shop.op_machine[ops], self._op_cell)
        trips = self._trips - self._count_trips(op_cell)
        return Saving(now - left, round(trips, 6) if self._layout.source.sequenced else None)

    def _count_moves(self, ops: Ints, copy: Ints, op_cell: Ints) -> int:
        layout = self._layout
        part = layout.source.op_part[ops]
        away = (op_cell[ops] != layout.part_cell[part]) & (op_cell[ops] != SHARED)
        codes = copy[away].astype(np.int64) * len(layout.part_cell) + part[away]
        return len(np.unique(codes))

    def _count_trips(self, op_cell: Ints) -> float:
        source = self._layout.source
        if not source.sequenced:
            return 0.0
        kept = op_cell != _GONE
        legs = legs_between_cells(source.op_part[kept], op_cell[kept])
        return float(source.op_units[kept][legs].sum())
