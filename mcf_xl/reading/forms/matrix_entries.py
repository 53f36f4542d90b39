"""What the entries of a matrix mean: marks, step numbers, times or quantities."""

import re
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mcf_xl.errors import InputError
from mcf_xl.model.names import listed
from mcf_xl.model.shop import Bools, Floats, Ints, Times
from mcf_xl.reading.account import Account, quoted
from mcf_xl.reading.cells import Cells
from mcf_xl.reading.forms.operations import largest, place_in_run, run_starts
from mcf_xl.reading.headers import caption
from mcf_xl.reading.numbers import decimal_mark, parse_number, read_counts
from mcf_xl.reading.times import read_times, unit_of
from mcf_xl.reading.values import CROSSES, TICKS, Holds, holds, text_of
from mcf_xl.reading.vocabulary import Role

_REMEDY = "correct it, or set entries to marks"
_QUANTITIES = (Role.DEMAND, Role.QUANTITY, Role.BOOKED)


class Entries(NamedTuple):
    cell: Ints  # for each operation, its position among the cells; a revisit repeats one
    step: Floats | None = None
    run: Times | None = None
    quantity: Floats | None = None  # for each part


def operations_among(cells: Cells, account: Account) -> Bools:
    """The cells that stand for an operation. Anything that is no entry is refused."""
    cells.refuse_errors()
    used = cells.holds > Holds.NO
    if (words := cells.holds >= Holds.TEXT).any() and account.options.entries != "marks":
        raise InputError(
            f"{cells.first(words)}, which is neither a mark nor a number; correct it, or set "
            "entries to marks to count any text."
        )
    texts = {value for value in cells.distinct if isinstance(value, str)}
    if texts & CROSSES and texts & TICKS:
        account.say("crosses read as no")
        used &= ~cells.map(CROSSES.__contains__, bool)
    letters = sorted(text for text in texts if holds(text) is Holds.LETTER)
    if letters and len({text.casefold() for text in texts if holds(text) > Holds.NO}) > 1:
        account.warn(
            f"{cells.first(cells.holds == Holds.LETTER)}, and each {listed(map(quoted, letters))} "
            "counted as an operation; clear those that mean no."
        )
    if (negative := cells.map(lambda value: text_of(value).startswith("-"), bool) & used).any():
        raise InputError(f"{cells.first(negative)}, which is below 0; correct it or clear it.")
    return used & ~cells.map(lambda value: bool(re.fullmatch(r"0[0.,:]*", text_of(value))), bool)


def shown_marks(cells: Cells) -> NDArray[Any]:
    """The entries as the result shows them: a number where the text was a plain one."""

    def shown(value: object) -> object:
        text = text_of(value)
        if re.fullmatch(r"[0-9]{1,15}(?:\.0)?", text):
            return int(text.removesuffix(".0"))
        return (
            value
            if isinstance(value, float)
            else float(text)
            if re.fullmatch(r"[0-9]+\.[0-9]{1,2}", text)
            else text
        )

    kinds = {type(shown(value)) for value in cells.distinct}
    return cells.map(shown, kinds.pop() if kinds in ({int}, {float}) else object)


def read_entries(cells: Cells, part: Ints, hints: list[str], account: Account) -> Entries:
    """`hints` are the corner and the titles, which may say "Sum of Run time (min)"."""
    every = np.arange(len(part))
    meaning = account.options.entries
    hinted = {caption(hint).role: hint for hint in hints}
    timed = next(
        (hint for hint in hints if unit_of(hint).name and caption(hint).role is Role.RUN),
        hinted.get(Role.RUN),
    )
    numeric = all(re.match(r"[\d.,+]|op", text_of(value), re.I) for value in cells.distinct)
    ones = bool((cells.holds == Holds.MARK).all())
    if meaning == "marks" or (not meaning and (ones or not numeric)):
        account.say("entries read as marks")
        return Entries(every)
    if meaning in (None, "steps") and (steps := _as_steps(cells, part, forced=bool(meaning))):
        account.say("entries read as step numbers")
        return steps
    if meaning is None:
        meaning = _meaning_of_numbers(cells, timed, hinted.keys(), account)
    if meaning == "times":
        run = read_times(cells, timed or "", account, _REMEDY)
        account.say("entries read as run times" + (f" in {run.unit}" if run.unit else ""))
        return Entries(every, run=run)
    if meaning == "quantities":
        account.say("entries read as quantities, the largest for each part")
        numbers = read_counts(cells, account, "a quantity", _REMEDY)
        return Entries(every, quantity=largest(part, numbers, int(part.max()) + 1))
    account.say("numbers read as marks (set entries if they are steps, times or quantities)")
    return Entries(every)


def _meaning_of_numbers(
    cells: Cells, timed: str | None, hinted: Collection[Role], account: Account
) -> str:
    if timed is not None or account.options.time_unit:
        return "times"
    if any(role in hinted for role in _QUANTITIES):
        return "quantities"
    mark = decimal_mark(cells.distinct)

    def is_whole(value: object) -> bool:
        text = text_of(value)
        return parse_number(text, mark or ".").is_integer() or bool(
            not mark and re.fullmatch(r"\d+[.,]\d{3}", text)
        )

    lists = (cells.holds == Holds.STEPS).any()
    return "marks" if lists or all(map(is_whole, cells.distinct)) else "times"


def _as_steps(cells: Cells, part: Ints, forced: bool) -> Entries | None:
    """Steps are told by each row's counting 1, 2, 3 or 10, 20, 30. "1,3" is a revisit.

    Excel may have made the number 1.3 of that, so any mark between digits will do.
    """
    if not forced and (
        len(cells.distinct) > 2_000 or any(":" in text_of(v) for v in cells.distinct)
    ):
        return None
    numbers = [
        [int(n) for n in re.findall(r"[0-9]{1,9}", text_of(v).removesuffix(".0"))]
        for v in cells.distinct
    ]
    lengths = np.array([len(some) for some in numbers])
    position = np.searchsorted(cells.grid.distinct(cells.codes), cells.codes)
    if not lengths.all():
        if forced:
            raise InputError(
                f"{cells.first(lengths[position] == 0)}, which is not a step; {_REMEDY}."
            )
        return None
    cell = np.repeat(np.arange(len(part)), lengths[position])
    nth = (np.cumsum(lengths) - lengths)[position[cell]] + place_in_run(run_starts(cell))
    step = np.concatenate(numbers)[nth]
    order = np.lexsort((step, part[cell]))
    cell, step = cell[order], step[order]
    if forced or _count_upward(
        step, part[cell], has_lists=bool((lengths[position] > 1).mean() > 0.3)
    ):
        return Entries(cell, step.astype(float))
    return None


def _count_upward(step: Ints, part: Ints, has_lists: bool) -> bool:
    new = run_starts(part)
    row, longer = np.cumsum(new) - 1, np.bincount(np.cumsum(new) - 1) > 1
    if not longer.any():
        return False

    def share_of_rows(fault: Bools) -> float:
        return float((np.bincount(row, fault) == 0)[longer].mean())

    start = np.bincount(step[new].clip(0, 1000)).argmax()
    if share_of_rows(step != start * (place_in_run(new) + 1)) >= 0.7:
        return True
    repeated = ~run_starts(part, step)
    rounded = start in (5, 10, 100) and (step % 5 == 0).all()
    gapped = share_of_rows(repeated) >= 0.95 and share_of_rows(new & (step != start)) >= 0.8
    return bool(
        gapped
        and not has_lists
        and (rounded or (start == 1 and step.max() <= 2 * place_in_run(new).max() + 2))
    )
