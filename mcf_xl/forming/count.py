"""How many cells a shop naturally has, and why."""

from dataclasses import replace

from mcf_xl.forming.groups import groups_as_cells, groups_fit_for_cells
from mcf_xl.forming.limits import Bounds
from mcf_xl.forming.pool import Pool
from mcf_xl.forming.task import Task
from mcf_xl.forming.verdict import broken_limit
from mcf_xl.model.layout import Layout
from mcf_xl.model.names import counted

_MOST_CHOSEN = 200
_FAR_DENSER = 1.25  # times the efficacy


def natural_count(task: Task) -> tuple[int, str]:
    """The count of independent groups if there are several; else the count with most contrast.

    Contrast is the entries inside the blocks, less those that blocks of the same size would catch
    by chance. Efficacy will not do: in a large shop it pays to cut true cells in half.
    """
    if task.problem.density == 1:
        fewest = task.limits(None).cells.least
        return fewest, f"{counted(fewest, 'cell')}: every part uses every machine."
    limits = task.limits(None, fewest_cells=2)
    fewest, most = limits.cells
    if fewest == most:
        return most, f"{counted(most, 'cell')}: the shop's size and the limits allow no other."
    tried = Bounds(fewest, max(min(most, _MOST_CHOSEN), fewest))
    imbalance = task.options.max_imbalance
    found = task.search("contrast", replace(limits, cells=tried), imbalance, "Choosing the count")

    cores = groups_fit_for_cells(task.problem, limits)
    if fewest <= (groups := len(cores)) <= most:
        as_cells = _layout(task, groups_as_cells(task.problem, limits, cores))
        if not broken_limit(as_cells):
            reason = f"{groups} cells: the shop already falls into {groups} independent groups."
            return groups, reason + _finer_cells(as_cells, _layout(task, found))
    count = int(found.counts[0])
    return count, (
        f"{count} cells: of the counts from {tried.least} to {tried.most}, this one keeps the "
        "most entries inside cells, beyond what cells of their size would hold by chance."
    )


def _layout(task: Task, pool: Pool) -> Layout:
    return task.layout(pool.parts[0].clip(0), pool.machines[0], pool.counts[0])


def _finer_cells(coarse: Layout, fine: Layout) -> str:
    """Points to a larger count, where the groups hide much denser cells."""
    if len(fine.labels) <= len(coarse.labels) or fine.efficacy < _FAR_DENSER * coarse.efficacy:
        return ""
    return f" {len(fine.labels)} cells would be much denser, at the price of some moves."
