"""Checks a finished layout against what was asked, and says plainly what is poor about it."""

import numpy as np

from mcf_xl.model.layout import SHARED, UNUSED, Layout
from mcf_xl.model.names import counted, listed

_POOR_SHARE_OUTSIDE = 1 / 3
# Moves, as a share of those that cells of the same sizes would have by chance.
_POOR_CUT, _CLEAN_CUT = 0.45, 0.25


def broken_limit(layout: Layout) -> str | None:
    """The name of an option that the layout does not keep."""
    options = layout.options
    for noun, sizes in (("parts", layout.part_counts), ("machines", layout.machine_counts)):
        if sizes.min() < (options.value(f"min_{noun}") or 0):
            return f"min_{noun}"
        if sizes.max() > (options.value(f"max_{noun}") or np.inf):
            return f"max_{noun}"
    for rule in ("together", "apart"):
        if layout.broken_groups(rule):
            return rule
    limit = options.max_imbalance
    if limit is not None and (layout.imbalance or 0) > limit + 1e-6:
        return "max_imbalance"
    return None


def remarks(layout: Layout) -> tuple[str, ...]:
    found = (_weakness(layout), _giant(layout), _bare_families(layout), *_set_aside(layout))
    return tuple(remark for remark in found if remark)


def swallowed(layout: Layout) -> bool:
    """Whether one cell holds most of the shop, and the others are scraps rather than true cells."""
    return _giant_cell(layout) is not None and layout.moves > _CLEAN_CUT * _by_chance(layout)


def _giant_cell(layout: Layout) -> int | None:
    """A cell with 80% of the parts and machines among two cells, 65% among four, 50% among ten."""
    parts, machines = layout.part_counts, layout.machine_counts
    share = min(0.8, 0.4 + 1 / len(parts))
    giant = (parts > share * parts.sum()) & (machines > share * machines.sum())
    return int(giant.argmax()) if len(parts) > 1 and giant.any() else None


def _by_chance(layout: Layout) -> float:
    places = int(layout.part_counts.sum()) * int(layout.machine_counts.sum())
    return (layout.inside + layout.moves) * (1 - (layout.inside + layout.voids) / places)


def _weakness(layout: Layout) -> str:
    entries, by_chance = layout.inside + layout.moves, _by_chance(layout)
    if len(layout.labels) == 1 and layout.options.cells is None and not layout.voids:
        return "This shop has no good cells: it is best left as one."
    if layout.moves <= min(_POOR_SHARE_OUTSIDE * entries, _POOR_CUT * by_chance):
        return ""
    return (
        f"This shop has no good cells at this count: {layout.moves:,} of {entries:,} entries "
        f"lie outside them, against {by_chance:,.0f} for cells of the same sizes drawn at "
        "random; try another count, or share or copy the machines that most parts visit."
    )


def _giant(layout: Layout) -> str:
    cell, machines = _giant_cell(layout), layout.machine_counts
    if cell is None:
        return ""
    return (
        f"Cell {layout.labels[cell]} holds much of the shop ({machines[cell]:,} of "
        f"{machines.sum():,} machines); ask for more cells or set max_machines to divide it."
    )


def _bare_families(layout: Layout) -> str:
    bare = [layout.labels[cell] for cell in np.flatnonzero(layout.machine_counts == 0)]
    if not bare:
        return ""
    return (
        f"The paper's method gave no machine to cell {listed(bare)}, because other families use "
        'each one more; method "best" gives every cell machines.'
    )


def _set_aside(layout: Layout) -> list[str]:
    shop = layout.source
    aside = layout.parts_in(UNUSED)
    works = np.isin(aside, shop.op_part) if (layout.machine_cell == SHARED).any() else aside < 0
    kinds = (
        ("part", "no operations", [shop.parts[part] for part in aside[~works]]),
        ("part", "work on shared machines only", [shop.parts[part] for part in aside[works]]),
        ("machine", "no operations", [layout.fleet.names[m] for m in layout.machines_in(UNUSED)]),
    )
    return [
        f"Set aside {counted(len(names), noun)} with {reason}: {listed(names)}."
        for noun, reason, names in kinds
        if names
    ]
