"""From a shop and its options to a layout."""

from dataclasses import replace

from mcf_xl.errors import LimitError
from mcf_xl.forming.best import best_layout
from mcf_xl.forming.count import natural_count
from mcf_xl.forming.paper import by_the_paper
from mcf_xl.forming.search import EFFORT
from mcf_xl.forming.task import Task
from mcf_xl.forming.verdict import broken_limit, remarks
from mcf_xl.model.layout import Layout
from mcf_xl.model.names import counted
from mcf_xl.model.options import Options
from mcf_xl.model.progress import Progress, silent
from mcf_xl.model.shop import Shop

_SMALL_GROUPS = (
    "The shop has an independent group for each cell, but some lack the usual two machines or two "
    "parts; set min_machines and min_parts to 1 to allow such cells."
)


def solve(shop: Shop, options: Options, progress: Progress = silent) -> Layout:
    task = Task(shop, options, progress)
    count, reason = options.cells, ""
    if count is None and not _objective_picks_count(options):
        count, reason = natural_count(task)
    limits = task.limits(count)
    by_paper = options.method == "paper"
    layout = _paper(task, limits.cells.most) if by_paper else best_layout(task, limits)
    if count is None:
        aim = "highest efficacy" if options.objective == "efficacy" else "fewest moves"
        reason = (
            f"{counted(len(layout.labels), 'cell')}: of the counts from {limits.cells.least} to "
            f"{limits.cells.most}, this one gave the {aim}."
        )
    notes = remarks(layout) + layout.notes
    if count and layout.moves and not by_paper and task.too_small_groups(limits):
        notes += (_SMALL_GROUPS,)
    return replace(layout, count_reason=reason, notes=notes)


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
