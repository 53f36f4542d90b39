"""Phrases that more than one sheet uses."""

from mcf_xl.model.layout import CellLabel, Layout
from mcf_xl.model.names import counted


def cell_name(label: CellLabel) -> str:
    """A numbered cell is "Cell 2"; a named one goes by its name."""
    return f"Cell {label}" if isinstance(label, int) else label


def moves_change(layout: Layout, before: Layout) -> str:
    change = layout.moves - before.moves
    if change == 0:
        return "as before"
    return f"{abs(change):,} {'more' if change > 0 else 'fewer'} than before"


def why(cells: int, reason: str) -> str:
    """The reason for a count, for a sentence that has named the count already."""
    return reason.removeprefix(f"{counted(cells, 'cell')}: ")
