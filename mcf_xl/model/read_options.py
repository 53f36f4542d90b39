"""The options that settle how an input is read. None means: work it out and say so."""

from dataclasses import dataclass
from typing import Any

from mcf_xl.model.option_kinds import TEXT, Kind, choice, option, parse_fields
from mcf_xl.model.shop import HOURS_PER_UNIT

TABLE = Kind(
    lambda table: table,
    "a sheet's name, a file or a range",
    show=lambda table: table if isinstance(table, str) else "(a table)",
)
_UNIT = choice(*HOURS_PER_UNIT, also={"s": "seconds", "min": "minutes", "h": "hours"})


@dataclass(frozen=True)
class ReadOptions:
    sheet: str | None = option(None, TEXT, "The sheet that holds the routings.")
    time_unit: str | None = option(None, _UNIT, "The unit of the times, if no header states it.")
    demand: Any = option(None, TABLE, "A second table with each part's quantity.")
    machine_table: Any = option(
        None, TABLE, "A table of machines with their copies, available hours or today's cell."
    )

    def __post_init__(self) -> None:
        parse_fields(self)
