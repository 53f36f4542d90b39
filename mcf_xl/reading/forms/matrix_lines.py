"""Tells a matrix's own rows and columns from totals, descriptions and quantities beside them."""

from collections.abc import Mapping
from enum import Enum, auto
from functools import cached_property

import numpy as np

from mcf_xl.model.shop import Bools, Floats, Ints
from mcf_xl.reading.cells import Cells
from mcf_xl.reading.headers import caption, total_of
from mcf_xl.reading.numbers import parse_number
from mcf_xl.reading.values import Holds
from mcf_xl.reading.vocabulary import Role

_FIGURES = (Role.DEMAND, Role.QUANTITY, Role.BOOKED, Role.LOT, Role.COPIES, Role.AVAILABLE)
_NEVER_MACHINES = (*_FIGURES, Role.STATUS)
_WORK = (Role.MACHINE, Role.OPERATION, Role.ROUTING, Role.STAND_IN)  # a "Router", a "Station"
_MOST_SUMS = 100  # how many lines are checked by adding up


class Aside(Enum):
    TOTAL = auto()
    KNOWN = auto()  # its label tells what it is, or it is plainly a description
    DOUBTFUL = auto()  # only its cells tell that it is no part of the matrix


class Lines:
    """The rows of a matrix, or its columns, seen through the cells that are neither blank nor 0."""

    def __init__(self, cells: Cells, line: Ints, across: Ints, breadth: int, size: int) -> None:
        self.cells, self.line, self.across, self.breadth = cells, line, across, breadth
        self.counts = np.bincount(line * len(Holds) + cells.holds, minlength=size * len(Holds))
        self.counts = self.counts.reshape(size, len(Holds))
        self.filled = self.counts[:, Holds.MARK :].sum(axis=1)
        self.words = self.counts[:, Holds.TEXT :].sum(axis=1)
        self.marks = self.counts[:, Holds.MARK] + self.counts[:, Holds.LETTER]
        self.wordy = self.words > self.filled / 2
        self.full = self.filled >= 0.8 * breadth

    def asides(
        self, labels: Mapping[int, str], edges_only: bool, any_text: bool
    ) -> dict[int, Aside]:
        """Which of the labelled lines are not the matrix's own."""
        found: dict[int, Aside] = {}
        for line, label in labels.items():
            if self._is_known(line, label):
                found[line] = Aside.KNOWN
        self._find_totals(labels, found)
        own = self.filled > 0
        own[list(found)] = False
        inner = np.flatnonzero(own & ~self.wordy)
        for line in labels:
            outside = not len(inner) or not inner[0] < line < inner[-1]
            if line in found or not own[line]:
                continue
            if self.wordy[line] and (outside or not edges_only):
                half_full = self.filled[line] >= max(self.breadth / 2, 2)
                if half_full and not (any_text and self._is_one_word(line)):
                    found[line] = Aside.KNOWN
                elif outside and not any_text and not edges_only:
                    found[line] = Aside.DOUBTFUL
        self._find_odd_figures(labels, found, edges_only)
        return found

    def _is_one_word(self, line: int) -> bool:
        return len(np.unique(self.cells.codes[self.line == line])) <= 2

    def _is_known(self, line: int, label: str) -> bool:
        role, _, sure, number = caption(label)
        if role in (Role.NONE, Role.TOTAL) or (number is not None and role not in _FIGURES):
            return False
        only_marks = self.counts[line, Holds.MARK] == self.filled[line] > 0
        if self.wordy[line]:
            return sure
        if not sure:
            return role in _FIGURES and bool(self.full[line]) and not only_marks
        if role in _WORK or role is Role.PART:
            return role is Role.PART and bool(self.full[line]) and not only_marks
        if only_marks:
            return role in _NEVER_MACHINES or (bool(self.full[line]) and role is not Role.OTHER)
        return bool(self.full[line]) or role in (*_NEVER_MACHINES, Role.OTHER, Role.CELL, Role.RUN)

    @cached_property
    def _amounts(self) -> Floats:
        def amount(value: object) -> float:
            number = parse_number(value.replace(",", "."), ".") if isinstance(value, str) else value
            return number if isinstance(number, int | float) and abs(number) < 1e15 else 1

        return np.where(self.cells.holds > Holds.NO, self.cells.map(amount, float), 0)

    def _adds_up(self, line: int, others: Bools, by_count_only: bool = False) -> bool:
        """Whether a line holds the sums or the counts of some others."""
        size, among = int(self.across.max()) + 1, others[self.line]
        mine, amounts = self.line == line, self._amounts
        own = np.bincount(self.across[mine], amounts[mine], size)
        ways = [amounts > 0] if by_count_only else [amounts > 0, amounts]
        return bool(among.any()) and any(
            np.allclose(own, np.bincount(self.across[among], way[among], size), rtol=0.01)
            for way in ways
        )

    def _find_totals(self, labels: Mapping[int, str], found: dict[int, Aside]) -> None:
        others = ~self.wordy
        others[list(found)] = False
        subjects = {line: total_of(label) if label else "?" for line, label in labels.items()}
        subjects = {line: s for line, s in subjects.items() if s is not None and others[line]}
        values = set(self.cells.grid.values) if any(subjects.values()) else set()
        others[[line for line, subject in subjects.items() if subject == ""]] = False
        since, sums = 0, 0
        for line, subject in sorted(subjects.items()):
            only_marks = self.marks[line] == self.filled[line] > 0
            total = (subject == "" and not only_marks) or (
                subject != "?" and subject in values - {""}
            )
            if (
                not total
                and self.filled[line]
                and (subject != "?" or not only_marks)
                and sums < _MOST_SUMS
            ):
                position, sums = np.arange(len(others)), sums + 1
                rest = others & (position != line)
                total = self._adds_up(line, rest) or self._adds_up(
                    line, rest & (position >= since) & (position < line)
                )
            if total:
                found[line], others[line], since = Aside.TOTAL, False, line
        # A last line under some other label, such as "Machines used".
        last = int(np.flatnonzero(others & (self.filled > 0)).max(initial=-1))
        if (
            last in labels
            and others.sum() > 3
            and self.breadth > 2
            and self.full[last]
            and self.marks[last] < self.filled[last]
        ):
            others[last] = False
            if self._adds_up(last, others, by_count_only=True):
                found[last] = Aside.TOTAL

    def _find_odd_figures(
        self, labels: Mapping[int, str], found: dict[int, Aside], edges_only: bool
    ) -> None:
        """A full line of numbers, or of grades, in a matrix that otherwise has only marks."""
        own = self.filled > 0
        own[list(found)] = False
        odd = own & self.full & (self.counts[:, Holds.MARK] < self.filled / 2) & ~self.wordy
        rest = own & ~odd
        if (
            self.breadth < 3
            or rest.sum() < 2 * odd.sum()
            or self.counts[rest, Holds.MARK].sum() < 0.95 * self.filled[rest].sum()
        ):
            return
        inner = np.flatnonzero(rest)
        for line in np.flatnonzero(odd).tolist():
            if line in labels and not (edges_only and inner[0] < line < inner[-1]):
                found[line] = Aside.DOUBTFUL
