"""Machines that so many parts or cells need that no cell should own them."""

from typing import NamedTuple

import numpy as np

from mcf_xl.analysis.advice import MOST_ADVICE, removes
from mcf_xl.analysis.what_if import WhatIf
from mcf_xl.model.layout import Layout
from mcf_xl.model.names import natural_key

# Two cells of three are "most", and in a large shop stray parts reach every machine from every
# cell. Neither is a reason to share, so a machine that most cells use must also pass these.
_FEWEST_CELLS = 3
_LEAST_SHARE_OF_VISITORS = 1 / 3


class SharingAdvice(NamedTuple):
    """A machine type to share, with the cells left as they are."""

    machine: str
    parts: int  # that use it
    all_parts: int
    cells: int  # whose parts use it
    all_cells: int
    moves: int  # removed
    trips: float | None  # no longer between cells
    efficacy: float  # afterwards

    @property
    def text(self) -> str:
        return (
            f"{self.machine} serves {self.parts:,} of {self.all_parts:,} parts, in {self.cells} of "
            f"{self.all_cells} cells; sharing it {removes(self.moves, self.trips)}."
        )


def sharing_advice(layout: Layout, most: int = MOST_ADVICE) -> tuple[SharingAdvice, ...]:
    """The machines with moves that touch most parts or most cells, most moves first."""
    source, fleet = layout.source, layout.fleet
    types, all_cells = len(fleet.types), len(layout.labels)
    all_parts = int((layout.part_cell >= 0).sum())
    parts = np.bincount(source.pairs.machine, minlength=types)
    served = np.zeros((types, all_cells), bool)
    homes = layout.part_cell[source.pairs.part]
    served[source.pairs.machine[homes >= 0], homes[homes >= 0]] = True
    cells = served.sum(axis=1)
    moves = np.bincount(fleet.type_of, layout.machine_moves, types)

    most_cells = (2 * cells > all_cells) & (cells >= _FEWEST_CELLS)
    most_cells &= moves >= _LEAST_SHARE_OF_VISITORS * parts
    wanted = np.flatnonzero((moves > 0) & (cells > 1) & ((2 * parts > all_parts) | most_cells))
    ranked = sorted(wanted.tolist(), key=lambda t: (-moves[t], natural_key(fleet.types[t])))
    what_if = WhatIf(layout)
    return tuple(
        SharingAdvice(
            fleet.types[machine_type],
            int(parts[machine_type]),
            all_parts,
            int(cells[machine_type]),
            all_cells,
            *what_if.with_shared(machine_type),
            efficacy=_efficacy_without(layout, machine_type),
        )
        for machine_type in ranked[:most]
    )


def _efficacy_without(layout: Layout, machine_type: int) -> float:
    copies = np.flatnonzero((layout.fleet.type_of == machine_type) & (layout.machine_cell >= 0))
    moves = int(layout.machine_moves[copies].sum())
    inside = int(np.isin(layout.shop.pairs.machine, copies).sum()) - moves
    area = int(layout.part_counts[layout.machine_cell[copies]].sum())
    whole = layout.inside + layout.voids + layout.moves
    return (layout.inside - inside) / max(whole - area - moves, 1)
