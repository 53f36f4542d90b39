"""Whether a matrix has its parts or its machines in rows."""

import re
from collections.abc import Sequence

from mcf_xl.reading.account import Account
from mcf_xl.reading.forms.matrix_body import Body
from mcf_xl.reading.headers import caption, simplify
from mcf_xl.reading.vocabulary import MACHINE_NAMES, Role

_MACHINE = re.compile(
    rf"\b(?:{'|'.join(MACHINE_NAMES.split())})|^(?:m|mc|m c|wc|work cent\w+|res) \d+$"
)
_PART = re.compile(
    r"^(?:p|pn|p n|pt) \d+|^(?:part|item|product|job|teil|artikel|piece|pieza|peca|pezzo)s? "
)
_SIDES = {Role.PART: 1, Role.MACHINE: -1, Role.OPERATION: -1}
_SAMPLE = 60
_CLEAR = 0.3


def _partness(names: Sequence[str]) -> float:
    """From 1, where all the names sound like parts, to -1, where all sound like machines."""
    ordered = sorted(names)  # the order of the rows must not matter
    sample = [simplify(name) for name in ordered[:: len(ordered) // _SAMPLE + 1]]
    votes = [1 if _PART.search(name) else -bool(_MACHINE.search(name)) for name in sample]
    return sum(votes) / max(len(votes), 1)


def _corner_vote(corner: str, above: Sequence[str]) -> float:
    """The corner names the rows. "Part \\ Machine" names both, and people differ on the order."""
    pieces = re.split(r"[\\/|×\n]| x | vs ", re.sub(r"(?i)\b([mw])/c\b", r"\1c", corner))
    sides = [_SIDES.get(caption(piece).role, 0) for piece in pieces]
    if 1 in sides and -1 in sides:
        return 0.4 * next(side for side in sides if side)
    if own := _SIDES.get(caption(corner).role, 0):
        return 1.2 * own
    # A pivot table names the columns' field in the row above.
    return -0.8 * next((side for text in above if (side := _SIDES.get(caption(text).role))), 0)


def machines_in_rows(
    body: Body,
    names: list[Sequence[str]],
    demand_side: int,
    account: Account,
) -> bool:
    """`names` are those of the rows and those of the columns.

    `demand_side` is 1 if the rows have a demand beside them, and -1 if the columns have.
    """
    options = account.options
    if options.orientation or options.part_column or options.machine_column:
        return (
            options.orientation == "machines in rows"
            if options.orientation
            else not options.part_column
        )
    by_corner = _corner_vote(body.corner, body.titles_above)
    vote = by_corner + _partness(names[0]) - _partness(names[1]) + 0.6 * demand_side
    flipped = vote < (_CLEAR if by_corner < -1 else -_CLEAR)
    # Most shops have more parts than machines.
    wide = len(body.columns.table.rows) > len(body.rows.table.rows)
    against_corner = abs(by_corner) > 1 and flipped != (by_corner < 0)
    by_names_alone = flipped and not wide and not by_corner  # a part may be a "Lathe chuck"
    if (abs(vote) < _CLEAR and wide) or against_corner or by_names_alone:
        taken, other = ("machines", "parts") if flipped else ("parts", "machines")
        account.warn(
            f"The labels do not settle what the rows of the matrix are, and they were taken as "
            f'{taken}; if they are {other}, set orientation to "{other} in rows".'
        )
    return flipped
