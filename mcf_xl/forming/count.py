"""How many cells a shop naturally has, and why."""

from dataclasses import replace

from mcf_xl.forming.groups import groups_as_cells, groups_fit_for_cells
from mcf_xl.forming.limits import Bounds, Limits
from mcf_xl.forming.pool import Pool
from mcf_xl.forming.task import Task
from mcf_xl.model.names import counted

_MOST_CHOSEN = 200
_FAR_DENSER = 1.25  # times the efficacy


def natural_count(task: Task) -> tuple[int, str]:
    """The count of independent groups if there are several; else the count with most contrast.

    Contrast is the entries inside the blocks, less those that blocks of the same size would catch
    by chance. Efficacy will not do: in a large shop it pays to cut true cells in half.
    """
    limits = task.limits(None, fewest_cells=2)
    fewest, most = limits.cells
    if fewest == most:
        return most, f"{counted(most, 'cell')}: the shop's size and the limits allow no other."
    tried = Bounds(fewest, max(min(most, _MOST_CHOSEN), fewest))
    imbalance = task.options.max_imbalance
    found = task.search("contrast", replace(limits, cells=tried), imbalance, "Choosing the count")

    groups = len(groups_fit_for_cells(task.problem, limits))
    if fewest <= groups <= most and not task.rules.bind and imbalance is None:
        reason = f"{groups} cells: the shop already falls into {groups} independent groups."
        return groups, reason + _finer_cells(task, limits, found)
    count = int(found.counts[0])
    return count, (
        f"{count} cells: of the counts from {tried.least} to {tried.most}, this one keeps the "
        "most entries inside cells, beyond what cells of their size would hold by chance."
    )


def _finer_cells(task: Task, limits: Limits, found: Pool) -> str:
    """Points to a larger count, where the groups hide much denser cells."""
    groups = groups_as_cells(task.problem, limits, groups_fit_for_cells(task.problem, limits))
    coarse, fine = (
        task.layout(pool.parts[0].clip(0), pool.machines[0], pool.counts[0])
        for pool in (groups, found)
    )
    if len(fine.labels) <= len(coarse.labels) or fine.efficacy < _FAR_DENSER * coarse.efficacy:
        return ""
    return f" {len(fine.labels)} cells would be much denser, at the price of some moves."
