"""A matrix: parts along one edge, machines along the other."""

from dataclasses import replace
from functools import partial

import numpy as np

from mcf_xl.errors import InputError
from mcf_xl.model.read_options import ReadOptions
from mcf_xl.model.shop import Shop
from mcf_xl.reading.account import Account, some_of
from mcf_xl.reading.cells import NO_NAME, Names, fill_down
from mcf_xl.reading.columns import Columns, has_figures, repeats
from mcf_xl.reading.forms.alternatives import one_routing
from mcf_xl.reading.forms.matrix_body import Body, Edge, find_body
from mcf_xl.reading.forms.matrix_entries import Entries, operations_among, read_entries, shown_marks
from mcf_xl.reading.forms.operations import Operations
from mcf_xl.reading.forms.orientation import machines_in_rows
from mcf_xl.reading.forms.plan import Confidence, Plan, shop_of
from mcf_xl.reading.forms.quantities import read_quantities
from mcf_xl.reading.grid import Grid
from mcf_xl.reading.headers import caption
from mcf_xl.reading.limits import check_count
from mcf_xl.reading.machine_facts import Facts, facts_by_machine
from mcf_xl.reading.values import Holds
from mcf_xl.reading.vocabulary import Role


def plan_matrix(grid: Grid, options: ReadOptions) -> Plan | None:
    account = Account(options)
    body = find_body(grid, account)
    if body is None:
        return None
    table, names = body.rows
    rows, columns = len(table.rows), len(body.columns.table.rows)
    held = np.bincount(body.cells.holds, minlength=len(Holds))
    entries, words = held[Holds.MARK : Holds.TEXT].sum(), held[Holds.TEXT :].sum()
    all_figures = entries > 0.85 * rows * columns and held[Holds.MARK] <= entries / 2
    if all_figures and names is not None and options.form is None and repeats(table.sample(names)):
        return None  # a list with unknown headers
    if all_figures and rows * columns > 4:
        account.warn(
            f"Nearly every cell of {grid.where} is filled, so every part uses every machine; "
            "if this is no matrix of parts and machines, set form and the columns."
        )
    confidence = Confidence.SURE
    if min(rows, columns) < 2 or all_figures or words >= entries:
        confidence = Confidence.WEAK
    elif body.columns.names is None or entries < rows / 2:
        confidence = Confidence.GUESSED
    return Plan(confidence, table.header, account, partial(_read, body, account))


def _read(body: Body, account: Account) -> Shop:
    grid, options = body.rows.table.grid, account.options
    skipped, account.notes = account.notes, []
    down, across = (_names(edge, body, account) for edge in (body.rows, body.columns))
    flipped = machines_in_rows(
        body.corner,
        body.titles_above,
        down.names if down else (),
        across.names if across else (),
        (len(body.rows.table.rows), len(body.columns.table.rows)),
        _has_demand(body.rows, options) - _has_demand(body.columns, options),
        account,
    )
    by_part, by_machine = (body.columns, body.rows) if flipped else (body.rows, body.columns)
    parts, machines = (across, down) if flipped else (down, across)
    account.say(f"matrix, {'machines' if flipped else 'parts'} in rows")
    parts = _edge_names(by_part, parts, "part", account)
    machines = _edge_names(by_machine, machines, "machine", account)

    about_parts, about_machines = (_beside(edge, options) for edge in (by_part, by_machine))
    kept = np.ones(len(parts.ids), bool)
    if by_part.names is not None:
        kept = one_routing(about_parts, parts, by_part.names, account, row_is_step=False)
    _tell_of_repeats(by_part, parts.take(kept), "part", account)
    _tell_of_repeats(by_machine, machines, "machine", account)
    quantity = read_quantities(about_parts, parts, None, None, account).of_part

    part_line, machine_line = (body.column, body.row) if flipped else (body.row, body.column)
    used = np.flatnonzero(operations_among(body.cells, account) & kept[part_line])
    part, machine = parts.ids[part_line[used]], machines.ids[machine_line[used]]
    order = np.argsort(part, kind="stable")
    cells, part, machine = body.cells.take(used[order]), part[order], machine[order]
    entries = (
        read_entries(cells, part, [body.corner, *body.titles_above], account)
        if len(used)
        else Entries(used)
    )
    if quantity is None and entries.quantity is not None:
        quantity = np.nan_to_num(
            np.pad(entries.quantity, (0, len(parts.names) - len(entries.quantity)))
        )
    operations = Operations(
        entries.cell, Names(machine[entries.cell], machines.names), entries.step, entries.run
    )
    shop = shop_of(parts.names, part[entries.cell], operations, quantity, grid)
    facts = _band(by_machine, machines, account) | facts_by_machine(
        about_machines, machines, account
    )
    account.notes += skipped
    return replace(shop, marks=shown_marks(cells)[entries.cell], **facts)


def _beside(edge: Edge, options: ReadOptions) -> Columns:
    columns = Columns(edge.table, options)
    columns.taken.add(edge.names)
    return columns


def _has_demand(edge: Edge, options: ReadOptions) -> bool:
    return bool(_beside(edge, options).ranked(Role.DEMAND, test=has_figures))


def _names(edge: Edge, body: Body, account: Account) -> Names | None:
    if edge.names is None:
        return None
    cells = edge.table.column(edge.names)
    index, names = cells.names(account)
    if (index == NO_NAME).mean() > 0.3 and edge is body.rows:
        account.say("each name carried down to the rows below it")
        index = fill_down(index)
    if (index == NO_NAME).any():
        line = "row" if edge is body.rows else "column"
        raise InputError(
            f"Cell {cells.place(int(np.argmax(index == NO_NAME)))} has no name, though its {line} "
            f"has entries; name it or delete the {line}."
        )
    return Names(index, names)


def _edge_names(edge: Edge, names: Names | None, what: str, account: Account) -> Names:
    size = len(edge.table.rows)
    if names is not None and edge.names is not None:
        account.say(f"{what} = {edge.table.grid.line_name(edge.names)}")
        return names
    check_count(size, f"{what}s")
    letter = what[0].upper()
    account.say(f"{what}s have no names and are called {letter}1 to {letter}{size}")
    return Names(np.arange(size), [f"{letter}{number}" for number in range(1, size + 1)])


def _tell_of_repeats(edge: Edge, names: Names, what: str, account: Account) -> None:
    repeated = np.flatnonzero(np.bincount(names.ids) > 1)
    if len(repeated):
        line = "column" if edge.table.grid.flipped else "row"
        account.warn(
            f"More than one {line} has the {what} {some_of(names.names, repeated)}, "
            f"and such {line}s were joined; if they differ, give each its own name."
        )


def _band(edge: Edge, machines: Names, account: Account) -> Facts:
    """Departments in a row of their own above the machines, each merged across its machines."""
    if edge.names is None or edge.names == 0 or account.options.current_cell_column:
        return {}
    cells = edge.table.column(edge.names - 1)
    values = [value for value in cells.distinct if value is not None]
    is_band = cells.codes[0] and 1 < len(values) <= 0.6 * len(cells.rows)
    labelled = edge.table.grid.codes[: edge.table.rows[0], edge.names - 1].any()
    if (
        not is_band
        or labelled
        or any(
            caption(str(v)).sure
            and not caption(str(v)).number
            and caption(str(v)).role in (Role.PART, Role.MACHINE, Role.TOTAL, Role.OTHER)
            for v in values
        )
    ):
        return {}
    index, names = cells.names(account)
    account.say(f"today's cell = {edge.table.grid.line_name(edge.names - 1)}")
    pairs = zip(machines.ids.tolist(), fill_down(index).tolist(), strict=True)
    return {"current_cells": {machines.names[m]: names[i] for m, i in pairs if i != NO_NAME}}
