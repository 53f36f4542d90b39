"""A rectangle of values, and where it lies in the user's sheet."""

from typing import NamedTuple


class Origin(NamedTuple):
    """The zero-based corner of a range, so that messages name real cells."""

    sheet: str = ""
    row: int = 0
    column: int = 0
