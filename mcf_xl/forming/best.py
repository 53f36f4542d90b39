"""The default method: the search's best layout that truly keeps every limit."""

from dataclasses import replace

import numpy as np

from mcf_xl.errors import LimitError
from mcf_xl.forming.limits import Limits
from mcf_xl.forming.problem import pair_weights
from mcf_xl.forming.starts import colouring
from mcf_xl.forming.tally import NOWHERE
from mcf_xl.forming.task import Task
from mcf_xl.forming.verdict import broken_limit, swallowed
from mcf_xl.model.layout import Layout
from mcf_xl.model.names import counted

# With copies the search only estimates a cell's load, so it may have to aim below the limit.
_AIMS = (1.0, 0.7, 0.4)
_DEARER_VOIDS = (
    "At the usual price of a void one cell swallowed the shop, so the price was raised; "
    'objective "moves" with max_machines trades size for moves as you choose.'
)


def best_layout(task: Task, limits: Limits) -> Layout:
    objective = task.options.objective
    tried = _finalists(task, limits, objective)
    layout = _winner(task, limits, objective, tried)
    if layout is None:
        raise _refusal(tried)
    if objective == "practical" and swallowed(layout):
        even = _winner(task, limits, "contrast", _finalists(task, limits, "contrast"))
        if even and _evener(even, layout) and not _colouring_beats(task, limits, even):
            return replace(even, notes=(_DEARER_VOIDS,))
    return layout


def _finalists(task: Task, limits: Limits, objective: str) -> list[Layout]:
    """How copies divide the work shows only in a finished layout, so then several are finished."""
    limit, copies = task.options.max_imbalance, task.problem.has_copies
    aims = [limit] if limit is None or not copies else [limit * aim for aim in _AIMS]
    tried = []
    for imbalance in aims:
        found = task.search(objective, limits, imbalance, "Forming cells")
        for rank in range(len(found.counts) if copies else 1):
            tried.append(task.layout(found.parts[rank], found.machines[rank], found.counts[rank]))
        if any(_sound(layout, limits) for layout in tried):
            break
    return tried


def _winner(task: Task, limits: Limits, objective: str, tried: list[Layout]) -> Layout | None:
    sound = [layout for layout in tried if _sound(layout, limits)]
    if len(sound) > 1:
        return max(sound, key=lambda layout: _merit(task, limits, objective, layout))
    return sound[0] if sound else None


def _sound(layout: Layout, limits: Limits) -> bool:
    return (
        layout.part_counts.min() >= limits.parts.least
        and layout.machine_counts.min() >= limits.machines.least
        and not broken_limit(layout)
    )


def _merit(task: Task, limits: Limits, objective: str, layout: Layout) -> float:
    """The objective, counted on the operations as the copies really divide them."""
    problem = task.problem
    leaves = (layout.outside | layout.on_shared)[layout.shop.pairs.of_operation]
    stays = task.shop.pairs.total(leaves.astype(float)) == 0
    inside = pair_weights(task.shop, task.options.weight)[stays].sum()
    area = problem.part_weight @ layout.machine_counts[layout.part_cell[problem.parts]]
    return float(task.objective(objective, limits).merit(np.array(inside), np.array(area)))


def _evener(layout: Layout, other: Layout) -> bool:
    return bool(layout.machine_counts.max() < other.machine_counts.max())


def _colouring_beats(task: Task, limits: Limits, layout: Layout) -> bool:
    """The result is promised to be no worse than the colouring, at the usual price."""
    start = colouring(task.gains, len(layout.labels), task.options.dissimilarity)
    if (start.parts == NOWHERE).any():
        return False
    coloured = task.layout(start.parts[0], start.machines[0], start.counts[0])
    return _winner(task, limits, "practical", [layout, coloured]) is coloured


def _refusal(tried: list[Layout]) -> LimitError:
    nearest = min(tried, key=lambda layout: layout.imbalance or 0)
    limit, imbalance = nearest.options.max_imbalance, nearest.imbalance or 0
    cells = counted(len(nearest.labels), "cell")
    if limit is None or imbalance <= limit:
        return LimitError(
            f"No layout of {cells} was found that keeps all the limits and rules at once; "
            'loosen one of them, or set effort to "thorough".'
        )
    loads = nearest.relative_loads
    return LimitError(
        f"No layout was found with each cell's load within {limit * 100:g}% of the average, as "
        f"the most even {cells} carry {loads.min():.0%} to {loads.max():.0%} of it; raise "
        f"max_imbalance to {np.ceil(imbalance * 100):.0f}%, or share or copy the busiest machine."
    )
