"""What the patches of a sheet add up to in each cell, worked out for bands of like rows."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from mcf_xl.report.sheet import Patch

SIDES = ("top", "bottom", "left", "right")

# The fields of Style that are set, with each line's colour under its side's name.
Finish = dict[str, Any]


class Band(NamedTuple):
    rows: range
    runs: list[tuple[range, Finish]]  # columns, left to right; the bare ones are left out


def bands(patches: Sequence[Patch], height: int) -> Iterator[Band]:
    """Covers at least the first `height` rows, from the top down."""
    areas = np.array([patch.area for patch in patches], int).reshape(-1, 4)
    finishes = [
        {name: value for name, value in asdict(patch.style).items() if value is not None}
        for patch in patches
    ]
    for top, end in pairwise(_cuts(areas[:, 0], areas[:, 2], height)):
        over = np.flatnonzero((areas[:, 0] <= top) & (top <= areas[:, 2]))
        runs = []
        for left, stop in pairwise(_cuts(areas[over, 1], areas[over, 3], 0)):
            finish: Finish = {}
            for patch in over[(areas[over, 1] <= left) & (left <= areas[over, 3])].tolist():
                area = patches[patch].area
                on_edge = (
                    top == area.top,
                    top == area.bottom,
                    left == area.left,
                    left == area.right,
                )
                _lay(finish, finishes[patch], on_edge)
            if finish:
                runs.append((range(left, stop), finish))
        yield Band(range(top, end), runs)


def _cuts(firsts: Any, lasts: Any, size: int) -> list[int]:
    """Each patch's first and last line is a stretch of its own, for the sake of outlines."""
    return np.unique(np.concatenate([[0, size], firsts, firsts + 1, lasts, lasts + 1])).tolist()


def _lay(finish: Finish, over: Finish, on_edge: tuple[bool, ...]) -> None:
    finish |= over
    if grid := finish.pop("grid", None):
        finish |= dict.fromkeys(SIDES, grid)
    if outline := finish.pop("outline", None):
        finish |= {side: outline for side, lined in zip(SIDES, on_edge, strict=True) if lined}
