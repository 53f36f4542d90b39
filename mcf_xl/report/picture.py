"""The block-diagonal matrix as rows of values: what MCF_CELLS spills and the first sheet shows."""

from collections.abc import Sequence

import numpy as np

from mcf_xl.model.assignment import SHARED_LABEL
from mcf_xl.model.layout import SHARED, UNUSED, Layout
from mcf_xl.model.shop import Ints
from mcf_xl.report.sheet import Value, as_value

CELL_HEADER = "Cell"
PART_HEADER = "Part"
MOVES_HEADER = "Moves"
EDGE = 2  # the rows above the entries, and the columns to their left


def labels_of(layout: Layout, cells: Ints, unused: str | None = None) -> list[Value]:
    """What the positions in `part_cell` or `machine_cell` are called."""
    called: dict[int, Value] = {SHARED: SHARED_LABEL, UNUSED: unused}
    called.update(enumerate(layout.labels))
    return [called[cell] for cell in cells.tolist()]


def machine_order(layout: Layout) -> Ints:
    """The machines cell by cell, then the shared ones."""
    return np.concatenate([*(cell.machines for cell in layout.cells), layout.machines_in(SHARED)])


def part_order(layout: Layout) -> Ints:
    return np.concatenate([cell.parts for cell in layout.cells])


def places(order: Ints, size: int) -> Ints:
    """Where each of `size` positions stands in `order`, or -1."""
    place = np.full(size, -1)
    place[order] = np.arange(len(order))
    return place


def matrix_rows(layout: Layout, parts: Ints, margins: bool = False) -> list[list[Value]]:
    """The two edges and the entries of `parts`; `margins` adds each one's moves."""
    shop, machines = layout.shop, machine_order(layout)
    cells = labels_of(layout, layout.machine_cell[machines])
    names = [shop.machines[machine] for machine in machines.tolist()]
    blanks: Sequence[Value] = [None] * (len(machines) + margins)
    rows: list[list[Value]] = [[CELL_HEADER, None, *cells], [None, PART_HEADER, *names]]
    rows += (
        [cell, shop.parts[part], *blanks]
        for part, cell in zip(
            parts.tolist(), labels_of(layout, layout.part_cell[parts]), strict=True
        )
    )
    row_of = places(parts, len(shop.parts))[shop.pairs.part].tolist()
    column_of = places(machines, len(shop.machines))[shop.pairs.machine].tolist()
    for row, column, entry in zip(row_of, column_of, shop.entries, strict=True):
        if row >= 0 and column >= 0:
            rows[EDGE + row][EDGE + column] = as_value(entry)
    if margins:
        _add_margins(rows, layout, parts, machines)
    return rows


def _add_margins(rows: list[list[Value]], layout: Layout, parts: Ints, machines: Ints) -> None:
    rows[0].append(None)
    rows[1].append(MOVES_HEADER)
    for row, moves in zip(rows[EDGE:], layout.part_moves[parts].tolist(), strict=True):
        row[-1] = moves
    below = [
        None if layout.machine_cell[machine] == SHARED else int(layout.machine_moves[machine])
        for machine in machines
    ]
    rows.append([MOVES_HEADER, None, *below, layout.moves])
