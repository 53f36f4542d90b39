"""The sample: an invented maker of gearboxes, as its ERP system would export it."""

import csv
import re

from mcf_xl.resources import WORKBOOK

Rows = list[list[str | float]]


def routings() -> Rows:
    """Headers, then a row for each operation with its times and the part's annual quantity."""
    return _rows("sample_routings.csv")


def machines() -> Rows:
    """Headers, then a row for each machine with its copies, available hours and department."""
    return _rows("sample_machines.csv")


def _rows(name: str) -> Rows:
    with (WORKBOOK / name).open(encoding="utf-8", newline="") as file:
        return [
            [float(text) if re.fullmatch(r"[0-9.]+", text) else text for text in row]
            for row in csv.reader(file)
        ]
