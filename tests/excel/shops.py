"""Routings for the tests of the buttons."""

import numpy as np

# Two cells, and one move: =PNL 7 visits the Saw.
MATRIX = [
    ["Part", "Saw", "Lathe", "Laser", "Press"],
    ["00417", 1, 1, None, None],
    ["Panel", None, None, 1, 1],
    ["1-2", 1, 1, None, None],
    ["=PNL 7", 1, None, 1, 1],
]
OTHER = [
    ["Part", "Mill", "Drill", "Hob", "Shaver"],
    *([f"Block {n}", 1, 1, None, None] for n in range(3)),
    *([f"Gear {n}", None, None, 1, 1] for n in range(3)),
]


def planted(parts, machines, cells):
    """A list of operations with times and quantities: five steps in a part's cell, one anywhere."""
    random = np.random.default_rng(0)
    rows = [["Part", "Step", "Machine", "Run time (min)", "Annual qty"]]
    for part in range(parts):
        own = random.choice(np.arange(part % cells, machines, cells), 5, replace=False)
        quantity = int(random.integers(1, 500))
        rows += (
            [f"P{part}", step, f"M{machine}", int(random.integers(1, 9)), quantity]
            for step, machine in enumerate([*own, random.integers(machines)], 1)
        )
    return rows
