"""Checks a finished layout against what was asked, and says plainly what is poor about it."""

import numpy as np

from mcf_xl.model.layout import SHARED, UNUSED, Layout
from mcf_xl.model.names import counted, listed

_POOR_SHARE_OUTSIDE = 1 / 3
_POOR_DENSITY_OUTSIDE = 0.45  # of the whole matrix's density
_GIANT = 0.75  # of the parts and of the machines


def broken_limit(layout: Layout) -> str | None:
    """The name of an option that the layout does not keep."""
    options, fleet = layout.options, layout.fleet
    for noun, sizes in (("parts", layout.part_counts), ("machines", layout.machine_counts)):
        if sizes.min() < (options.value(f"min_{noun}") or 0):
            return f"min_{noun}"
        if sizes.max() > (options.value(f"max_{noun}") or np.inf):
            return f"max_{noun}"

    def cells(name: str, option: str) -> set[int]:
        return set(layout.machine_cell[fleet.named(name, option)].tolist()) - {UNUSED}

    for group in options.together:
        if len(set().union(*(cells(name, "together") for name in group))) > 1:
            return "together"
    for group in options.apart:
        taken = [cell for name in group for cell in cells(name, "apart")]
        if len(taken) > len(set(taken)):
            return "apart"
    limit = options.max_imbalance
    if limit is not None and (layout.imbalance or 0) > limit + 1e-6:
        return "max_imbalance"
    return None


def remarks(layout: Layout) -> tuple[str, ...]:
    found = (_weakness(layout), _giant(layout), _bare_families(layout), *_set_aside(layout))
    return tuple(remark for remark in found if remark)


def _weakness(layout: Layout) -> str:
    entries = layout.inside + layout.moves
    places = int(layout.part_counts.sum()) * int(layout.machine_counts.sum())
    by_chance = entries * (1 - (layout.inside + layout.voids) / places)
    if len(layout.labels) == 1 and layout.options.cells is None:
        return "This shop has no good cells: it is best left as one."
    if layout.moves <= min(_POOR_SHARE_OUTSIDE * entries, _POOR_DENSITY_OUTSIDE * by_chance):
        return ""
    return (
        f"This shop has no good cells at this count: {layout.moves:,} of {entries:,} entries "
        f"lie outside them, against {by_chance:,.0f} for cells of the same sizes drawn at "
        "random; try another count, or share or copy the machines that most parts visit."
    )


def _giant(layout: Layout) -> str:
    parts, machines = layout.part_counts, layout.machine_counts
    giant = (parts > _GIANT * parts.sum()) & (machines > _GIANT * machines.sum())
    if len(parts) == 1 or not giant.any():
        return ""
    cell = int(giant.argmax())
    return (
        f"Cell {layout.labels[cell]} holds most of the shop ({machines[cell]:,} of "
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
