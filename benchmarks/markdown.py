"""Prints a benchmark's rows as a Markdown table, each as soon as it is measured."""

from collections.abc import Iterable

Row = list[object]


def show(rows: Iterable[Row]) -> None:
    width = 0
    for row in rows:
        print("| " + " | ".join(map(str, [*row, *[""] * (width - len(row))])) + " |", flush=True)
        if not width:
            width = len(row)
            print("|" + " --- |" * width)
