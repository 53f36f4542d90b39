"""The one way in: any source to a Shop."""

import csv
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from mcf_xl.errors import InputError
from mcf_xl.model.names import as_name
from mcf_xl.model.read_options import ReadOptions
from mcf_xl.model.shop import Shop, Times
from mcf_xl.reading.grid import Origin


def read_shop(
    source: Any,
    options: ReadOptions | None = None,
    origin: Origin | None = None,
    other_sheets: Mapping[str, Callable[[], Any]] | None = None,
) -> Shop:
    """Reads a matrix or a list of operations.

    `other_sheets` gives the rows of a live workbook's other sheets, by name and on request.
    """
    rows = [row for row in _rows(source, options or ReadOptions()) if any(map(as_name, row))]
    if len(rows) < 2:
        raise InputError("The input has no parts; give a row for each part below the headers.")
    header = [as_name(value).casefold() for value in rows[0]]

    def column(*words: str) -> int | None:
        return next((i for i, text in enumerate(header) if text.startswith(words)), None)

    part, machine = column("part", "item"), column("machine", "work")
    if part is None or machine is None:
        return _matrix(rows)
    step, run = column("step", "seq", "oprseq"), column("run", "process", "cycle")
    demand = column("annual", "demand", "qty", "quantity")
    parts = {name: i for i, name in enumerate(dict.fromkeys(as_name(r[part]) for r in rows[1:]))}
    body = sorted(rows[1:], key=lambda r: (parts[as_name(r[part])], step and float(r[step])))
    used = [as_name(row[machine]).title() for row in body]
    machines = list(dict.fromkeys(used))
    quantity = {as_name(row[part]): float(row[demand]) for row in body} if demand else {}
    unit = "minutes" if run and "min" in header[run] else None
    return Shop(
        tuple(parts),
        tuple(machines),
        np.array([parts[as_name(row[part])] for row in body]),
        np.array([machines.index(name) for name in used]),
        sequenced=step is not None,
        quantity=np.array(list(quantity.values())) if quantity else None,
        run_time=Times(np.array([float(row[run]) for row in body]), unit) if run else None,
        reading=f"list of operations; {len(parts)} parts, {len(machines)} machines",
    )


def _rows(source: Any, options: ReadOptions) -> list[list[Any]]:
    if isinstance(source, str | Path):
        if not Path(source).is_file():
            raise InputError(f"There is no file {source}; check its name and folder.")
        if Path(source).suffix == ".csv":
            with Path(source).open(encoding="utf-8-sig", newline="") as file:
                return list(csv.reader(file))
        from python_calamine import CalamineWorkbook

        book = CalamineWorkbook.from_path(source)
        return book.get_sheet_by_name(options.sheet or book.sheet_names[0]).to_python()
    if hasattr(source, "columns"):
        return [list(source.columns), *source.to_numpy().tolist()]
    return [list(row) for row in source]


def _matrix(rows: list[list[Any]]) -> Shop:
    if any(isinstance(value, str) for value in rows[0]):
        machines = [as_name(value) for value in rows[0][1:]]
        parts, rows = [as_name(row[0]) for row in rows[1:]], [row[1:] for row in rows[1:]]
    else:
        machines = [f"M{i + 1}" for i in range(len(rows[0]))]
        parts = [f"P{i + 1}" for i in range(len(rows))]
    marked = np.array([[as_name(value) not in ("", "0", "-") for value in row] for row in rows])
    op_part, op_machine = np.nonzero(marked)
    reading = f"matrix; {len(parts)} parts, {len(machines)} machines"
    return Shop(tuple(parts), tuple(machines), op_part, op_machine, reading=reading)
