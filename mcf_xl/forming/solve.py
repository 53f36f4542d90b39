"""From a shop and its options to a layout."""

from dataclasses import replace

import numpy as np

from mcf_xl.errors import LimitError
from mcf_xl.forming.count import natural_count
from mcf_xl.forming.limits import Limits
from mcf_xl.forming.paper import by_the_paper
from mcf_xl.forming.problem import pair_weights
from mcf_xl.forming.search import EFFORT
from mcf_xl.forming.task import Task
from mcf_xl.forming.verdict import broken_limit, remarks
from mcf_xl.model.layout import Layout
from mcf_xl.model.names import counted
from mcf_xl.model.options import Options
from mcf_xl.model.progress import Progress, silent
from mcf_xl.model.shop import Shop

# With copies the search only estimates a cell's load, so it may have to aim below the limit.
_AIMS = (1.0, 0.7, 0.4)


def solve(shop: Shop, options: Options, progress: Progress = silent) -> Layout:
    task = Task(shop, options, progress)
    count, reason = options.cells, ""
    if count is None and not _objective_picks_count(options):
        count, reason = natural_count(task)
    limits = task.limits(count)
    layout = _paper(task, limits.cells.most) if options.method == "paper" else _best(task, limits)
    if count is None:
        aim = "highest efficacy" if options.objective == "efficacy" else "fewest moves"
        reason = (
            f"{counted(len(layout.labels), 'cell')}: of the counts from {limits.cells.least} to "
            f"{limits.cells.most}, this one gave the {aim}."
        )
    return replace(layout, count_reason=reason, notes=remarks(layout))


def _objective_picks_count(options: Options) -> bool:
    """With no cap on a cell's size, the fewest moves would always be one cell."""
    capped = options.max_machines is not None or options.max_parts is not None
    by_itself = options.objective == "efficacy" or (options.objective == "moves" and capped)
    return options.method == "best" and by_itself


def _paper(task: Task, count: int) -> Layout:
    options = task.options
    if count > task.problem.n_parts:
        raise LimitError(
            f"The paper's method needs a part for each of the {count:,} cells, but the shop has "
            f"{task.problem.n_parts:,}; ask for fewer cells."
        )
    parts, machines, proved = by_the_paper(
        task.gains, count, options.dissimilarity, EFFORT[options.effort], task.progress
    )
    layout = replace(task.layout(parts, machines, count), diameter_proved=proved)
    if broken := broken_limit(layout):
        raise LimitError(
            f"The paper's method knows no limits or rules, and its cells break {broken}; "
            f'use method "best" or leave {broken} blank.'
        )
    return layout


def _best(task: Task, limits: Limits) -> Layout:
    options, copies = task.options, task.problem.has_copies
    limit = options.max_imbalance
    aims = [limit] if limit is None or not copies else [limit * aim for aim in _AIMS]
    tried: list[Layout] = []
    for imbalance in aims:
        found = task.search(options.objective, limits, imbalance, "Forming cells")
        # How copies divide the work is known only in a finished layout, so finish several.
        for rank in range(len(found.counts) if copies else 1):
            tried.append(task.layout(found.parts[rank], found.machines[rank], found.counts[rank]))
        if sound := [each for each in tried if _within(each, limits) and not broken_limit(each)]:
            return max(sound, key=lambda each: _merit(task, limits, each)) if copies else sound[0]
    raise _refusal(tried)


def _within(layout: Layout, limits: Limits) -> bool:
    return bool(
        layout.part_counts.min() >= limits.parts.least
        and layout.machine_counts.min() >= limits.machines.least
    )


def _merit(task: Task, limits: Limits, layout: Layout) -> float:
    """The objective, counted on the operations as the copies really divide them."""
    problem = task.problem
    leaves = (layout.outside | layout.on_shared)[layout.shop.pairs.of_operation]
    stays = task.shop.pairs.total(leaves.astype(float)) == 0
    inside = pair_weights(task.shop, task.options.weight)[stays].sum()
    area = problem.part_weight @ layout.machine_counts[layout.part_cell[problem.parts]]
    objective = task.objective(task.options.objective, limits)
    return float(objective.merit(np.array(inside), np.array(area)))


def _refusal(tried: list[Layout]) -> LimitError:
    nearest = min(tried, key=lambda layout: layout.imbalance or 0)
    options, imbalance = nearest.options, nearest.imbalance or 0
    cells = counted(len(nearest.labels), "cell")
    if options.max_imbalance is None or imbalance <= options.max_imbalance:
        return LimitError(
            f"No layout of {cells} was found that keeps all the limits and rules at once; "
            'loosen one of them, or set effort to "thorough".'
        )
    loads = nearest.relative_loads
    return LimitError(
        f"No layout keeps each cell's load within {options.max_imbalance * 100:g}% of the average: "
        f"the most even {cells} found carry {loads.min():.0%} to "
        f"{loads.max():.0%} of it; raise max_imbalance to "
        f"{np.ceil(imbalance * 100):.0f}%, or share or copy the busiest machine."
    )
