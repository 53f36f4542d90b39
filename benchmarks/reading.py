"""Time and memory of reading a shop, beside pandas, as Markdown tables.

    python -m benchmarks.reading [--rows 30000 300000 1000000]

Each figure comes from a process of its own, so that one reading's memory does not hide another's.
It needs Linux, which reports a process's peak memory and lets it be reset.
"""

import argparse
import csv
import platform
import re
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from timeit import timeit
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xlsxwriter

from benchmarks.markdown import Row, show
from mcf_xl import InputError
from mcf_xl.reading import read_shop

STEPS = 10
WARM_UP_ROWS = 100


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def shown(self) -> Row:
        return [f"{self.seconds:.2f}", f"{self.megabytes:.0f}"]


def machine_count(rows: int) -> int:
    return max(rows // 1_000, 100)


def routings(rows: int) -> Iterator[Row]:
    """A list of operations, with ten steps for each part."""
    rng = np.random.default_rng(0)
    machines = rng.integers(machine_count(rows), size=rows).tolist()
    minutes = rng.uniform(0.1, 30, rows).round(2).tolist()
    demand = rng.integers(1, 50_000, rows // STEPS + 1).tolist()
    yield ["Part", "Op", "Work center", "Run time (min)", "Annual qty"]
    for row in range(rows):
        part, step = divmod(row, STEPS)
        yield [f"PN-{part:06}", 10 * step + 10, f"WC{machines[row]}", minutes[row], demand[part]]


def in_memory(rows: int, _folder: Path) -> Callable[[], Any]:
    return partial(_listed, rows)


def _listed(rows: int) -> list[Row]:
    return list(routings(rows))


def as_csv(rows: int, folder: Path) -> Callable[[], Any]:
    path = folder / f"{rows}.csv"
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(routings(rows))
    return partial(Path, path)


def as_xlsx(rows: int, folder: Path) -> Callable[[], Any]:
    path = folder / f"{rows}.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(routings(rows)):
            sheet.write_row(number, 0, row)
    return partial(Path, path)


SOURCES = {
    "CSV": (as_csv, pd.read_csv),
    "xlsx": (as_xlsx, partial(pd.read_excel, engine="calamine")),
    "rows in memory": (in_memory, pd.DataFrame),
}


def _megabytes(field: str) -> float:
    return int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def _cost(read: Callable[[Any], Any], source: Callable[[], Any], small: Callable[[], Any]) -> Cost:
    """The memory of a first run, and the time of the quickest of those that fit in a moment."""
    read(small())  # so that imports are not counted
    run = partial(timeit, partial(read, source()), "gc.enable()", number=1)
    Path("/proc/self/clear_refs").write_text("5")  # the peak starts again from here
    before = _megabytes("VmRSS")
    seconds = [run()]
    peak = _megabytes("VmHWM") - before
    while len(seconds) < 3 and sum(seconds) < 5:
        seconds.append(run())
    return Cost(min(seconds), peak)


def measure(*arguments: Any) -> Cost:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_cost, *arguments).result()


def reading(folder: Path, sizes: list[int]) -> Iterator[Row]:
    """A list of operations to a Shop. pandas only loads the values. Memory is the peak's rise."""
    yield ["Source", "Rows", "Parts", "Machines", "Seconds", "MB", "pandas s", "pandas MB"]
    for name, (write, peer) in SOURCES.items():
        small = write(WARM_UP_ROWS, folder)
        for rows in sizes:
            source = write(rows, folder)
            ours, theirs = (measure(read, source, small) for read in (read_shop, peer))
            counts = (f"{count:,}" for count in (rows, rows // STEPS, machine_count(rows)))
            yield [name, *counts, *ours.shown(), *theirs.shown()]


def _refuse(path: Path) -> None:
    with suppress(InputError):
        read_shop(path)
        raise AssertionError(f"{path.name} was not refused")


def _with_ending(plain: Path, path: Path, ending: bytes, times: int) -> Path:
    """A copy of a workbook with more XML at the end of its sheet's rows."""
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            rows, end, rest = old.read(name).partition(b"</sheetData>")
            with new.open(name, "w") as member:
                member.writelines([rows, *[ending] * (times if end else 0), end, rest])
    return path


def refusing(folder: Path) -> Iterator[Row]:
    """Workbooks that would take gigabytes to load."""
    yield ["Workbook", "File kB", "Seconds", "MB"]
    small = as_xlsx(WARM_UP_ROWS, folder)
    stray = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    warm_up = _with_ending(small(), folder / "warm-up.xlsx", stray, 1)
    for name, ending, times in (
        ("Unpacks to 1,500 MB", b" " * 2**20, 1_500),
        ("A value in cell XFD1048576", stray, 1),
    ):
        path = _with_ending(small(), folder / "refused.xlsx", ending, times)
        cost = measure(_refuse, partial(Path, path), partial(Path, warm_up))
        yield [name, f"{path.stat().st_size / 1024:,.0f}", f"{cost.seconds:.3f}", cost.shown()[1]]


def main() -> None:
    parser = argparse.ArgumentParser(description="Measures reading a shop beside pandas.")
    parser.add_argument("--rows", type=int, nargs="+", default=[30_000, 300_000, 1_000_000])
    sizes = parser.parse_args().rows
    print(f"Python {platform.python_version()}, pandas {pd.__version__}, {platform.machine()}")
    with tempfile.TemporaryDirectory() as folder:
        print(f"\n## reading\n\n{reading.__doc__}\n")
        show(reading(Path(folder), sizes))
        print(f"\n## refusing\n\n{refusing.__doc__}\n")
        show(refusing(Path(folder)))


if __name__ == "__main__":
    main()
