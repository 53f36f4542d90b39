"""Independent groups: sets of parts and machines that have no entry outside themselves."""

import numpy as np

from mcf_xl.forming.limits import Limits
from mcf_xl.forming.pool import Pool
from mcf_xl.forming.problem import Problem
from mcf_xl.forming.tally import NOWHERE
from mcf_xl.model.shop import Ints


def groups_fit_for_cells(problem: Problem, limits: Limits) -> Ints:
    """The groups large enough to be a cell, largest first; none if any is too large for one."""
    parts, machines = _sizes(problem)
    if parts.max() > limits.parts.most or machines.max() > limits.machines.most:
        return np.zeros(0, int)
    fit = np.flatnonzero(
        (parts >= max(limits.parts.least, 1)) & (machines >= limits.machines.least)
    )
    return fit[np.argsort(-(parts * machines)[fit], kind="stable")]


def groups_as_cells(problem: Problem, limits: Limits, cores: Ints) -> Pool:
    """A cell around each of `cores`; every other group joins one where it adds fewest voids."""
    parts, machines = _sizes(problem)
    cell_of = np.full(len(parts) + 1, NOWHERE)  # the last is for parts in no group
    cell_of[cores] = np.arange(len(cores))
    held_parts, held_machines = parts[cores], machines[cores]
    for group in np.argsort(-parts * machines, kind="stable"):
        if cell_of[group] == NOWHERE:
            full = (held_parts + parts[group] > limits.parts.most) | (
                held_machines + machines[group] > limits.machines.most
            )
            voids = held_parts * machines[group] + held_machines * parts[group]
            cell = cell_of[group] = np.lexsort((voids, full))[0]
            held_parts[cell] += parts[group]
            held_machines[cell] += machines[group]
    of_part, of_type = problem.groups
    return Pool.unscored(
        cell_of[of_part][None], cell_of[of_type[problem.type_of]][None], np.array([len(cores)])
    )


def _sizes(problem: Problem) -> tuple[Ints, Ints]:
    of_part, of_type = problem.groups
    machines = np.bincount(of_type[problem.type_of])
    return np.bincount(of_part[of_part >= 0], minlength=len(machines)), machines
