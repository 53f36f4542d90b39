"""The Sample button's workbook: the sample shop, its settings, and a sheet of live formulas."""

import xlwings as xw

from mcf_xl import sample
from mcf_xl.excel import functions
from mcf_xl.excel.live import address, windows
from mcf_xl.excel.live.system import native
from mcf_xl.excel.live.writer import add_sheets
from mcf_xl.excel.ribbon import settings
from mcf_xl.excel.ribbon.source import Selection
from mcf_xl.model.progress import Progress
from mcf_xl.report import look
from mcf_xl.report.sheet import Area, Block, Highlight, Patch, Printing, Sheet, Span, Style, Value

_STEPS = (
    "1. Look at the Routings sheet, an invented gearbox maker's export, and press Form Cells.",
    f"2. On {settings.NAME}, type  Furnace, Inspection, Paint Booth  beside shared, "
    "and press Form Cells again.",
    "3. On the new MCF Cells sheet, type another cell number above a machine and press Re-score.",
    "4. Press Compare to see what each number of cells would give.",
)
_NO_FORMULAS = "On a Mac the buttons work as they are, but MCF's formulas need xlwings Lite."
_FIRST_COUNT = 4
_COUNT, _MOVES, _MATRIX = 8, 9, 12  # rows; the count and the moves are in column B


def add_example(book: xw.Book, progress: Progress) -> None:
    routings, machines = sample.sheets()
    steps: list[list[Value]] = [[line] for line in ("Try MCF on a sample shop", *_STEPS)]
    example = Sheet("MCF Example", [Block(0, 0, steps)], gridlines=False)
    example.patches.append(Patch(Area(0, 0, 0, 0), look.TITLE))
    example.heights.append(Span(0, 0, 24))
    example.printing = Printing(pages_tall=1)
    matrix = _make_room(example) if native.HAS_FUNCTIONS else None
    if matrix is None:
        steps += [[], [_NO_FORMULAS]]

    def finish(pages: list[xw.Sheet]) -> None:
        Selection(pages[1], routings.name, "$A$1").remember(book)
        if matrix is not None:
            _enter_formulas(pages[0], matrix, routings, machines)

    add_sheets(book, [example, routings, machines, settings.settings_sheet()], progress, finish)


def _make_room(sheet: Sheet) -> Area:
    """Labels and formats the formulas' places, and returns the one that MCF_CELLS fills."""
    shown = functions.MCF_CELLS(sample.routings(), _FIRST_COUNT, None, None, sample.machines())
    matrix = Area(_MATRIX, 0, _MATRIX + len(shown) - 1, len(shown[0]) - 1)
    body = matrix._replace(top=_MATRIX + 2, left=2)
    labels: list[list[Value]] = [
        ["The same with formulas"],
        ["They follow the routings, the settings and the yellow cell. Click one to see it."],
        ["Cells", _FIRST_COUNT],
        ["Moves", None, " from MCF_MOVES"],
        [],
        [f"From MCF_CELLS in {address.of_cell(_MATRIX, 0)}, coloured by conditional formatting:"],
    ]
    sheet.blocks.append(Block(_COUNT - 2, 0, labels))
    sheet.patches += [
        Patch(Area(_COUNT - 2, 0, _COUNT - 2, 0), look.HEADING),
        Patch(Area(_COUNT, 1, _MOVES, 1), Style(align="center", bold=True)),
        Patch(Area(_COUNT, 1, _COUNT, 1), Style(fill=settings.TYPE_HERE, outline=look.MUTED)),
        Patch(matrix, Style(align="center", size=10, grid=look.RULE)),
        Patch(matrix._replace(bottom=_MATRIX + 1), Style(fill=look.PALE, bold=True)),
        Patch(body._replace(top=_MATRIX, bottom=_MATRIX + 1), Style(upright=True)),
    ]
    entry, of_part, of_machine = f"C{body.top + 1}", f"$A{body.top + 1}", f"C${_MATRIX + 1}"
    sheet.highlights += [
        Highlight(body, f'={of_machine}="Shared"', Style(fill=look.SHARED_BAND)),
        Highlight(body, f"={of_part}={of_machine}", Style(fill=look.cell_color(0))),
        Highlight(
            body, f'=({entry}<>"")*({of_part}<>{of_machine})*({of_machine}<>"Shared")', look.MARKED
        ),
    ]
    sheet.widths = [Span(0, 0, 7), Span(1, 1, 11), Span(2, matrix.right, 3.7)]
    sheet.heights += [Span(_MATRIX, _MATRIX, 40), Span(_MATRIX + 1, _MATRIX + 1, 88)]
    return matrix


def _enter_formulas(page: xw.Sheet, matrix: Area, routings: Sheet, machines: Sheet) -> None:
    count = address.of_cell(_COUNT, 1)
    arguments = f"{_columns(routings)},{count},{settings.OPTIONS_RANGE},,{_columns(machines)}"
    windows.set_array_formula(page, Area(_MOVES, 1, _MOVES, 1), f"=MCF_MOVES({arguments})")
    windows.set_array_formula(page, matrix, f"=MCF_CELLS({arguments})")


def _columns(table: Sheet) -> str:
    """Whole columns, so that the formulas take in the rows that the user adds."""
    return f"{table.name}!{address.of_columns(0, len(table.blocks[0].rows[0]) - 1)}"
