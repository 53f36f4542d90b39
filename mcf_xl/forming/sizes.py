"""Brings every cell within its least and most members, at the smallest loss of gain."""

import numpy as np

from mcf_xl.forming.limits import Bounds
from mcf_xl.forming.tally import at_cells, cell_sizes
from mcf_xl.model.shop import Bools, Floats, Ints

_FEW = 2


def outside(sizes: Floats, least: Floats | Ints, most: Floats | Ints) -> Floats:
    """By how much each size misses its bounds."""
    return np.maximum(np.maximum(least - sizes, sizes - most), 0)


def misfit(labels: Ints, is_open: Bools, bounds: Bounds) -> Floats:
    """For each layout, how many members its cells lack or have too many."""
    sizes = cell_sizes(labels, len(is_open))
    return outside(sizes, is_open * bounds.least, is_open * bounds.most).sum(axis=0)


def fit_sizes(labels: Ints, gain: Floats, is_open: Bools, bounds: Bounds) -> bool:
    """Moves members in place, and says whether any had to move.

    All cells act at once in each round, so one may overfill or drain another; that one acts in
    the next round. `is_open` is (cells, layouts), like the sizes.
    """
    cells, items = len(is_open), labels.shape[1]
    least, most = is_open * bounds.least, is_open * bounds.most
    for round_ in range(3 * cells + 2):
        sizes = cell_sizes(labels, cells)
        if bounds.most < items and (sizes > most).any():
            _send_away(labels, gain, sizes - most)
        elif (sizes < least).any():
            _draw_in(labels, gain, least - sizes)
        else:
            return round_ > 0
    return True


def _draw_in(labels: Ints, gain: Floats, lacking: Floats) -> None:
    acting = lacking > 0
    if lacking.max() > _FEW:  # they would all pick the same members, so the neediest goes first
        acting &= np.arange(len(lacking))[:, None] == lacking.argmax(axis=0)
    cell, layout = np.nonzero(acting)
    now, items = labels[layout], np.arange(labels.shape[1])
    loss = gain[now, layout[:, None], items] - gain[cell, layout]
    loss[(lacking >= 0)[now, layout[:, None]]] = np.inf
    row, item = _cheapest(loss, lacking[cell, layout])
    labels[layout[row], item] = cell[row]


def _send_away(labels: Ints, gain: Floats, excess: Floats) -> None:
    crowded = np.flatnonzero((excess > 0).any(axis=0))
    now, gain, excess = labels[crowded], gain[:, crowded], excess[:, crowded]
    elsewhere = np.where((excess < 0)[..., None], gain, -np.inf)
    loss = at_cells(gain, now) - elsewhere.max(axis=0)
    cell, layout = np.nonzero(excess > 0)
    loss = np.where(now[layout] == cell[:, None], loss[layout], np.inf)
    row, item = _cheapest(loss, excess[cell, layout])
    labels[crowded[layout[row]], item] = elsewhere[:, layout[row], item].argmax(axis=0)


def _cheapest(loss: Floats, wanted: Floats) -> tuple[Ints, Ints]:
    """The rows and columns of the `wanted` smallest finite losses in each row."""
    if wanted.max() == 1:
        row, item = np.arange(len(loss)), loss.argmin(axis=1)
    else:
        dearest = np.sort(loss, axis=1)[np.arange(len(loss)), wanted.astype(int) - 1][:, None]
        below, level = loss < dearest, loss == dearest
        ties = (wanted - below.sum(axis=1))[:, None]
        row, item = np.nonzero(below | (level & (level.cumsum(axis=1) <= ties)))
    possible = loss[row, item] < np.inf
    return row[possible], item[possible]
