"""Other ways to form cells, for comparison. Each gives the cell of every part and machine."""

import warnings
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from sklearn.cluster import SpectralCoclustering

from benchmarks.shops import Matrix

Cells = tuple[NDArray, NDArray]


def spectral(matrix: Matrix, count: int) -> Cells:
    """scikit-learn's SpectralCoclustering. It cannot take blank rows, so those join cell 0."""
    used = matrix.any(axis=1)
    with warnings.catch_warnings(action="ignore"):
        model = SpectralCoclustering(count, random_state=0).fit(
            (matrix if used.all() else matrix[used]).astype(float)
        )
    parts = np.zeros(len(matrix), int)
    parts[used] = model.row_labels_
    return parts, model.column_labels_


def rank_order(matrix: Matrix, count: int) -> Cells:
    """King's (1980) rank order clustering, which sorts rows and columns as binary numbers.

    The method leaves the cutting to the eye. Here the machines are cut where neighbours are least
    alike, and each part goes to the cell with most of its machines.
    """
    rows, columns = np.arange(matrix.shape[0]), np.arange(matrix.shape[1])
    for _ in range(50):
        rows = rows[_falling(matrix[np.ix_(rows, columns)])]
        order = _falling(matrix[np.ix_(rows, columns)].T)
        if (order == np.arange(len(order))).all():
            break
        columns = columns[order]
    alike = [(a & b).sum() / max((a | b).sum(), 1) for a, b in pairwise(matrix.T[columns])]
    cuts = np.sort(np.argsort(alike, kind="stable")[: count - 1])
    machines = np.empty(len(columns), int)
    machines[columns] = np.searchsorted(cuts, np.arange(len(columns)))
    visits = np.stack([matrix[:, machines == cell].sum(axis=1) for cell in range(count)])
    return visits.argmax(axis=0), machines


def _falling(rows: Matrix) -> NDArray:
    numbers = [row.tobytes() for row in np.packbits(rows, axis=1)]
    return np.array(sorted(range(len(rows)), key=numbers.__getitem__, reverse=True))
