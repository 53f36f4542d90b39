"""One shop with its options, prepared for the search."""

from dataclasses import replace

import numpy as np

from mcf_xl.errors import LimitError
from mcf_xl.forming.descent import Descent
from mcf_xl.forming.gains import Gains
from mcf_xl.forming.groups import groups_as_cells, groups_fit_for_cells
from mcf_xl.forming.limits import Bounds, Limits
from mcf_xl.forming.objective import Objective
from mcf_xl.forming.placing import Placer
from mcf_xl.forming.pool import Pool
from mcf_xl.forming.problem import Problem, required_load
from mcf_xl.forming.rules import Rules
from mcf_xl.forming.search import EFFORT, search
from mcf_xl.forming.starts import from_machines, starting_pool
from mcf_xl.model.fleet import Fleet
from mcf_xl.model.layout import SHARED, UNUSED, Layout
from mcf_xl.model.names import counted, natural_key
from mcf_xl.model.options import Options
from mcf_xl.model.progress import Progress
from mcf_xl.model.shop import Ints, Shop


class Task:
    def __init__(self, shop: Shop, options: Options, progress: Progress) -> None:
        self.shop, self.options, self.progress = shop, options, progress
        self.fleet = Fleet.of(shop, options)
        self.problem = Problem.of(shop, self.fleet, options)
        self.rules = Rules.of(self.problem, self.fleet, options)
        if options.max_imbalance is not None:
            required_load(shop, "max_imbalance is set")
        self.gains = Gains(self.problem, with_loads=options.max_imbalance is not None)

    def limits(self, cells: int | None, fewest_cells: int = 1) -> Limits:
        """The limits for that count, or for any count; refuses those that cannot be met."""
        options, problem = replace(self.options, cells=cells), self.problem
        limits = Limits.of(options, problem.n_parts, problem.n_machines, fewest_cells)
        if not self.rules.bind:
            return limits
        # Rules can make a shop too small for the usual two machines, or parts, in each cell.
        singles = replace(options, min_machines=options.min_machines or 1)
        looser = Limits.of(singles, problem.n_parts, problem.n_machines, fewest_cells)
        loosest = self._without_usual_least(options, fewest_cells)
        self.rules.check(loosest)
        for each in dict.fromkeys([limits, looser, loosest]):
            if seated := self._seated(each):
                return replace(each, cells=Bounds(int(seated[0].counts[0]), each.cells.most))
        if fewest_cells > 1:
            return self.limits(cells)
        fewest, most = loosest.machines
        cells_wanted = "cells" if cells is None else counted(cells, "cell")
        raise LimitError(
            f"No way was found to keep {self.rules.stated} with {cells_wanted} of {fewest} to "
            f"{most} machines; drop a rule, or change the count or the limits."
        )

    def search(self, objective: str, limits: Limits, imbalance: float | None, stage: str) -> Pool:
        """The finalists, the best first; those with faults are for the caller to refuse."""
        problem, count = self.problem, limits.cells.least
        known = self._seated(limits) if self.rules.bind else []
        if self._falls_apart(limits):
            cores = groups_fit_for_cells(problem, limits)[:count]
            known.append(groups_as_cells(problem, limits, cores))
        constrained = self.rules.bind or imbalance is not None
        placer = Placer(self.rules, limits.machines, imbalance) if constrained else None
        descent = Descent(self.gains, self.objective(objective, limits), limits, placer)
        random = np.random.default_rng(self.options.seed)
        self.progress(stage, 0.0)
        pool = starting_pool(descent, self.options.dissimilarity, known, random)
        effort = EFFORT[self.options.effort]
        return search(descent, pool, effort, random, lambda done: self.progress(stage, done))

    def objective(self, name: str, limits: Limits) -> Objective:
        return Objective.named(name, self.problem, keep_groups=self._falls_apart(limits))

    def layout(self, parts: Ints, machines: Ints, count: int) -> Layout:
        """In the shop's own order again, with the cells numbered by their first part's name."""
        shop, fleet, problem = self.shop, self.fleet, self.problem

        def first_name(cell: int) -> tuple[bool, tuple[str, str]]:
            family = [shop.parts[part] for part in problem.parts[parts == cell].tolist()]
            names = family or [fleet.names[copy] for copy in problem.machines[machines == cell]]
            return not family, min(map(natural_key, names), default=("", ""))

        number = np.argsort(sorted(range(count), key=first_name))
        part_cell = np.full(len(shop.parts), UNUSED)
        part_cell[problem.parts] = number[parts]
        machine_cell = np.where(fleet.shared, SHARED, UNUSED)
        machine_cell[problem.machines] = number[machines]
        if not (self.options.together or self.options.apart):  # rules may name a copy
            machine_cell = machine_cell[np.lexsort((machine_cell, fleet.type_of))]
        labels = tuple(range(1, count + 1))
        return Layout(shop, self.options, fleet, part_cell, machine_cell, labels)

    def too_small_groups(self, limits: Limits) -> bool:
        """Whether only the usual least size keeps independent groups from being the cells."""
        options = replace(self.options, cells=limits.cells.least)
        return not self._falls_apart(limits) and self._falls_apart(
            self._without_usual_least(options, 1)
        )

    def _without_usual_least(self, options: Options, fewest_cells: int) -> Limits:
        least_parts = 1 if options.min_parts is None else options.min_parts
        singles = replace(options, min_machines=options.min_machines or 1, min_parts=least_parts)
        return Limits.of(singles, self.problem.n_parts, self.problem.n_machines, fewest_cells)

    def _falls_apart(self, limits: Limits) -> bool:
        """Whether the count is fixed, and the shop has an independent group for each cell."""
        fewest, most = limits.cells
        return fewest == most and 1 < most <= len(groups_fit_for_cells(self.problem, limits))

    def _seated(self, limits: Limits) -> list[Pool]:
        """A start that keeps the rules, with as few cells as can; none if none is found."""
        for count in range(limits.cells.least, min(limits.cells.most, limits.cells.least + 30) + 1):
            if (machines := self.rules.seating(count, limits)) is not None:
                return [from_machines(self.problem, machines[None], np.array([count]))]
        return []
