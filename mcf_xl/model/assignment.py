"""A layout that the user made: today's departments, or cell numbers typed over a result."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from mcf_xl.errors import InputError
from mcf_xl.model.fleet import Fleet
from mcf_xl.model.layout import SHARED, UNUSED, CellLabel, Layout
from mcf_xl.model.names import as_name, listed, name_key, natural_key
from mcf_xl.model.options import Options
from mcf_xl.model.shop import Ints, Shop

SHARED_LABEL = "Shared"


def assign_cells(
    shop: Shop,
    options: Options,
    machine_cells: Mapping[str, object],
    part_cells: Mapping[str, object] | None = None,
) -> Layout:
    """The layout with each named machine and part in the cell given for it.

    A cell is a number or a name; "Shared" shares a machine. A type's name places those of its
    copies that are not named. A part with no cell goes where most of its machines are.
    """
    fleet = Fleet.of(shop, options)
    typed, unknown = _by_key(machine_cells, fleet.types + fleet.names, "machine")
    types = [fleet.types[machine_type] for machine_type in fleet.type_of]
    of_machine = [
        typed.get(name_key(name)) or typed.get(name_key(kind), SHARED_LABEL if shared else "")
        for name, kind, shared in zip(fleet.names, types, fleet.shared, strict=True)
    ]
    typed, unknown_parts = _by_key(part_cells or {}, shop.parts, "part")
    if unknown_parts:
        raise InputError(unknown_parts)
    of_part = [typed.get(name_key(name), "") for name in shop.parts]

    spelling = {name_key(label): label for label in sorted({*of_machine, *of_part})}
    position = {"": UNUSED, name_key(SHARED_LABEL): SHARED}
    keys = sorted(spelling.keys() - position.keys(), key=natural_key)
    position |= {key: cell for cell, key in enumerate(keys)}
    machine_cell = np.array([position[name_key(label)] for label in of_machine], int)
    part_cell = np.array([position[name_key(label)] for label in of_part], int)

    homeless = np.isin(fleet.type_of, shop.op_machine) & (machine_cell == UNUSED)
    if homeless.any() and unknown:  # a misspelling; by itself it is only an idle machine
        raise InputError(unknown)
    if homeless.any():
        names = listed(fleet.names[machine] for machine in np.flatnonzero(homeless))
        raise InputError(f'No cell is given for {names}; type a cell or "Shared" for each machine.')
    if (part_cell == SHARED).any():
        name = shop.parts[int((part_cell == SHARED).argmax())]
        raise InputError(f'Part {name} is marked "Shared", which is for machines; type its cell.')
    if not (machine_cell >= 0).any():
        raise InputError("No machine is in a cell; type a cell for at least one machine.")
    nearest = _busiest_cells(shop, fleet, machine_cell, len(keys))
    part_cell = np.where(part_cell == UNUSED, nearest, part_cell)
    labels = tuple(_label(spelling[key]) for key in keys)
    notes = (unknown,) if unknown else ()
    return Layout(shop, options, fleet, part_cell, machine_cell, labels, notes=notes)


def _by_key(
    cells: Mapping[str, object], names: Sequence[str], noun: str
) -> tuple[dict[str, str], str]:
    """The cells by name, and a sentence on any names that the shop lacks."""
    known, unknown = {name_key(name) for name in names}, ""
    if strangers := [as_name(name) for name in cells if name_key(as_name(name)) not in known]:
        unknown = (
            f"A cell is given for {listed(strangers)}, but the shop has no such {noun}; "
            "correct the name or remove it."
        )
    labels = {name_key(as_name(name)): as_name(cell) for name, cell in cells.items()}
    return {key: label for key, label in labels.items() if label}, unknown


def _label(text: str) -> CellLabel:
    return int(text) if re.fullmatch(r"0|[1-9][0-9]{0,8}", text) else text


def _busiest_cells(shop: Shop, fleet: Fleet, machine_cell: Ints, cells: int) -> Ints:
    """For each part, the cell with most of its machines, and the smaller cell on a tie."""
    placed = machine_cell >= 0
    holds = np.zeros((cells, len(shop.machines)))
    holds[machine_cell[placed], fleet.type_of[placed]] = 1
    best, most = np.full(len(shop.parts), UNUSED), np.zeros(len(shop.parts))
    sizes = np.bincount(machine_cell[placed], minlength=cells)
    for cell in np.argsort(sizes, kind="stable"):
        visits = np.bincount(shop.pairs.part, holds[cell, shop.pairs.machine], len(shop.parts))
        best[visits > most] = cell
        most = np.maximum(most, visits)
    return best
