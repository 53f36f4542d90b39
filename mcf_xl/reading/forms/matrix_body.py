"""Finds the body of a matrix, and what stands beside it."""

from typing import NamedTuple

import numpy as np

from mcf_xl.model.names import counted, listed
from mcf_xl.model.shop import Bools, Ints
from mcf_xl.reading.account import Account
from mcf_xl.reading.cells import Cells
from mcf_xl.reading.columns import Columns, find_column, named_columns, no_such_column
from mcf_xl.reading.forms.matrix_edges import find_header, find_name_column, own_columns
from mcf_xl.reading.forms.matrix_lines import Aside, Lines
from mcf_xl.reading.grid import BLANK, ZERO, Grid
from mcf_xl.reading.headers import caption, total_of
from mcf_xl.reading.table import NO_HEADER, Table, find_table
from mcf_xl.reading.values import Holds, text_of
from mcf_xl.reading.vocabulary import Role

_EDGE_ROWS = 6  # how many rows at the top and the bottom may be something other than parts
_PIVOT_BLANKS = frozenset({"(blank)", "(leer)", "(vide)", "(en blanco)", "(vazio)", "(vuoto)"})


class Edge(NamedTuple):
    """The rows of a matrix as a table of what stands beside them, or its columns likewise."""

    table: Table
    names: int | None  # the table's column with the names


class Body(NamedTuple):
    rows: Edge
    columns: Edge
    cells: Cells  # those that are neither blank nor 0
    row: Ints  # each cell's position among the rows
    column: Ints
    corner: str
    titles_above: list[str]


def find_body(grid: Grid, account: Account) -> Body | None:
    if grid.width < 2:
        return None
    header = find_header(grid, account.options)
    table, names = _outline(grid, header, account)
    if not len(table.rows):
        return None
    row, column = np.divmod(np.flatnonzero(grid.codes > ZERO), grid.width)
    own_rows, own_cols = np.zeros(len(grid.codes), bool), np.zeros(grid.width, bool)
    own_rows[table.rows] = own_cols[list(table.titles)] = True
    own_cols[_set_aside_by_options(table, names, account)] = False

    def lines(of_rows: bool) -> Lines:
        inside = own_rows[row] & own_cols[column]
        line, across = (row[inside], column[inside]) if of_rows else (column[inside], row[inside])
        own, other = (own_rows, own_cols) if of_rows else (own_cols, own_rows)
        return Lines(
            Cells(grid, row[inside], column[inside]), line, across, int(other.sum()), len(own)
        )

    any_text = account.options.entries == "marks"
    row_labels = {} if names is None else _row_labels(table, names)
    beside: dict[int, Aside] = {}
    if names is not None or header != NO_HEADER:
        # Rows of totals or departments would blur what the columns hold.
        blurring = [r for r, label in row_labels.items() if _is_caption(label)]
        own_rows[blurring] = len(blurring) == len(table.rows)
        labels = {c: title for c, title in table.titles.items() if own_cols[c]}
        beside = lines(of_rows=False).asides(labels, edges_only=False, any_text=any_text)
        own_rows[blurring] = True
        own_cols[list(beside)] = False
    under = (
        lines(of_rows=True).asides(row_labels, edges_only=True, any_text=any_text)
        if row_labels
        else {}
    )
    own_rows[list(under)] = False

    inside = own_rows[row] & own_cols[column]
    if header != NO_HEADER:
        used = np.bincount(column[inside], minlength=grid.width) > 0
        own_cols &= _is_named(grid, grid.codes[header]) | used
    if names is not None:
        used = np.bincount(row[inside], minlength=len(own_rows)) > 0
        own_rows &= _is_named(grid, grid.codes[:, names]) | used
    if not own_cols.any() or not own_rows.any():
        return None

    about_rows = {
        c: title
        for c, title in table.titles.items()
        if not own_cols[c] and beside.get(c) is not Aside.TOTAL
    }
    about_columns = {r: row_labels[r] for r, aside in under.items() if aside is not Aside.TOTAL}
    above = grid.used_rows[grid.used_rows < max(header, 0)][-5:].tolist()
    first = int(np.argmax(own_cols))
    about_columns |= {
        r: text
        for r in above
        for c, text in grid.texts(r).items()
        if c < first and grid.filled[r] > own_cols.sum() / 4 + 1
    }
    rows = Edge(Table(grid, header, about_rows, np.flatnonzero(own_rows)), names)
    flipped = Table(
        grid.flip(), NO_HEADER if names is None else names, about_columns, np.flatnonzero(own_cols)
    )
    _check_options(table, flipped, account)
    _tell_of_asides(rows.table, beside, "column", account)
    _tell_of_asides(flipped, under, "row", account)
    row, column = row[inside], column[inside]
    return Body(
        rows,
        Edge(flipped, None if header == NO_HEADER else header),
        Cells(grid, row, column),
        (np.cumsum(own_rows) - 1)[row],
        (np.cumsum(own_cols) - 1)[column],
        table.titles.get(names, "") if names is not None else "",
        [text for r in reversed(above) for text in list(grid.texts(r).values())[:4]],
    )


def _outline(grid: Grid, header: int, account: Account) -> tuple[Table, int | None]:
    """The rows and columns that may belong to the matrix, and its column of names."""
    titles = dict.fromkeys(own_columns(grid, header), "")
    if header != NO_HEADER:
        # A title that is merged over two rows stands in the upper one.
        upper = grid.texts(header - 1) if header and grid.filled[header - 1] > 1 else {}
        known = {
            c: text
            for c, text in upper.items()
            if _is_caption(text) or caption(text).role is Role.PART
        }
        titles |= {c: text for c, text in (known | grid.texts(header)).items() if c in titles}
    first = header + 1 if header != NO_HEADER else _first_row(grid)
    rows = grid.used_rows[grid.used_rows >= first]
    names = (
        find_name_column(Columns(Table(grid, header, titles, rows), account.options))
        if len(rows)
        else None
    )
    if names is not None:
        return find_table(grid, header, first, titles, account), names
    # With no names, a blank row or column is a part or a machine like any other.
    if header == NO_HEADER and grid.origin.sheet and grid.origin[1:] == (0, 0):
        left = int(np.argmax(grid.codes[rows[:100]].any(axis=0)))
        titles = {column: "" for column in titles if column >= left}
    elif header == NO_HEADER and first == grid.used_rows[0]:
        first = 0
    return Table(grid, header, titles, np.arange(first, len(grid.codes))), None


def _first_row(grid: Grid) -> int:
    """Where a matrix without a header starts: below any titles."""
    top = grid.used_rows[:20]
    held = grid.holds(grid.codes[top, :1000])
    return int(top[np.argmax(((held > Holds.BLANK) & (held < Holds.TEXT)).any(axis=1))])


def _is_caption(label: str) -> bool:
    role, _, sure, number = caption(label)
    return (
        sure
        and number is None
        and role not in (Role.PART, Role.MACHINE, Role.OPERATION, Role.ROUTING)
    )


def _is_named(grid: Grid, codes: Ints) -> Bools:
    blanks = [
        code for code in grid.distinct(codes[-3:]).tolist() if grid.values[code] in _PIVOT_BLANKS
    ]
    return ~np.isin(codes, [BLANK, *blanks])


def _row_labels(table: Table, names: int) -> dict[int, str]:
    """The labels of the rows that may not be parts: totals, and those at the ends."""
    cells = table.column(names)
    suspect = cells.map(
        lambda v: v is None or (isinstance(v, str) and total_of(v) is not None), bool
    )
    suspect[:_EDGE_ROWS] = suspect[-_EDGE_ROWS:] = True
    labels = {}
    for row, code in zip(table.rows[suspect].tolist(), cells.codes[suspect].tolist(), strict=True):
        leading = (table.grid.text(row, column) for column in range(names))
        labels[row] = text_of(table.grid.values[code]) or next(filter(None, leading), "")
    return labels


def _set_aside_by_options(table: Table, names: int | None, account: Account) -> list[int]:
    columns = Columns(table, account.options)
    # Untitled columns to the left of the names number or group the rows.
    margin = [
        c
        for c in table.titles
        if names and c < names and table.header != NO_HEADER and not table.titles[c]
    ]
    return [column for column in (*columns.taken, names, *margin) if column is not None]


def _check_options(table: Table, flipped: Table, account: Account) -> None:
    options = account.options
    typed = [
        *named_columns(options).items(),
        *(("ignore_columns", t) for t in options.ignore_columns),
    ]
    for option, text in typed:
        if all(find_column(text, some.titles, some.grid) is None for some in (table, flipped)):
            raise no_such_column(option, text, table.titles, table.grid)


def _tell_of_asides(table: Table, asides: dict[int, Aside], line: str, account: Account) -> None:
    by_kind = {kind: [i for i, aside in asides.items() if aside is kind] for kind in Aside}
    if totals := by_kind[Aside.TOTAL]:
        account.say(f"{counted(len(totals), f'total {line}')} skipped")
    if others := sorted(by_kind[Aside.KNOWN] + by_kind[Aside.DOUBTFUL]):
        account.say(f"{listed(map(table.label, others))} not part of the matrix")
    if doubtful := by_kind[Aside.DOUBTFUL]:
        account.warn(
            f"What stands in {listed(map(table.label, doubtful))} is unlike the rest of the matrix "
            "and did not count; if it is a machine or a part, mark it as the others are marked."
        )
