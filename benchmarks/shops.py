"""Shops to measure and test with: published matrices, planted ones and random ones."""

import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.bool_]


class Score(NamedTuple):
    moves: int
    efficacy: float


def score(matrix: Matrix, part_cell: NDArray, machine_cell: NDArray) -> Score:
    """Counted here from the definition, so that every method is judged by one outside rule."""
    in_block = np.asarray(part_cell)[:, None] == np.asarray(machine_cell)
    entries, inside = int(matrix.sum()), int((matrix & in_block).sum())
    return Score(entries - inside, inside / (entries + int(in_block.sum()) - inside))


def read_matrix(path: Path) -> Matrix:
    with path.open(encoding="utf-8", newline="") as file:
        return np.array([[mark == "1" for mark in row[1:]] for row in list(csv.reader(file))[1:]])


def planted(
    parts: int, machines: int, cells: int, seed: int = 0, inside: float = 5, outside: float = 1
) -> tuple[Matrix, Score]:
    """A shuffled shop made of equal cells, and the score of those cells.

    A part has on average `inside` operations in its cell, at least one, and `outside` elsewhere.
    """
    random = np.random.default_rng(seed)
    part_cell = random.permutation(parts) % cells
    machine_cell = random.permutation(machines) % cells
    size = machines / cells
    matrix = np.zeros((parts, machines), bool)
    for cell in range(cells):
        rows, own = np.flatnonzero(part_cell == cell), machine_cell == cell
        odds = np.where(own, inside / size, outside / (machines - size))
        matrix[rows] = random.random((len(rows), machines)) < odds
        matrix[rows, random.choice(np.flatnonzero(own), len(rows))] |= ~matrix[rows][:, own].any(1)
    return matrix, score(matrix, part_cell, machine_cell)


def scattered(parts: int, machines: int, density: float, seed: int = 0) -> Matrix:
    """A shop with no structure, in which every part and machine has an operation."""
    random = np.random.default_rng(seed)
    matrix = random.random((parts, machines)) < density
    idle = np.flatnonzero(~matrix.any(axis=1))
    matrix[idle, random.integers(0, machines, len(idle))] = True
    idle = np.flatnonzero(~matrix.any(axis=0))
    matrix[random.integers(0, parts, len(idle)), idle] = True
    return matrix
