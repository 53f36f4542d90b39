"""What a macro changes in Excel while it runs, and puts back however it ends."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import xlwings as xw

from mcf_xl.model.progress import Progress

_STEPS = 5  # for each stage, however often it reports: each is a call into Excel


@contextmanager
def switched(target: Any, member: str, value: object) -> Iterator[None]:
    """xlwings' `App.properties` gives up restoring at the first failure."""
    before = getattr(target, member)
    if before == value:
        yield
        return
    setattr(target, member, value)
    try:
        yield
    finally:
        setattr(target, member, before)


@contextmanager
def status_bar(app: xw.App) -> Iterator[Progress]:
    shown: set[tuple[str, int]] = set()

    def progress(stage: str, done: float) -> None:
        step = (stage, int(done * _STEPS))
        if step not in shown:
            shown.add(step)
            app.status_bar = f"MCF: {stage}... {done:.0%}" if done else f"MCF: {stage}..."

    try:
        yield progress
    finally:
        app.status_bar = False  # hands the bar back to Excel
