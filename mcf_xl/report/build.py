"""A layout as the sheets of a result. A sheet whose data the shop lacks is left out."""

from mcf_xl.analysis.flows import trips
from mcf_xl.analysis.today import today
from mcf_xl.model.layout import Layout
from mcf_xl.report import lists
from mcf_xl.report.advice_sheet import advice_sheet
from mcf_xl.report.cells_sheet import cells_sheet
from mcf_xl.report.comparison_sheet import comparison_sheet
from mcf_xl.report.loads_sheet import loads_sheet
from mcf_xl.report.sheet import Sheet
from mcf_xl.report.stored import store
from mcf_xl.report.summary_sheet import summary_sheet
from mcf_xl.report.trips_sheet import trips_sheet

__all__ = ["comparison_sheet", "report_sheets"]


def report_sheets(layout: Layout, before: Layout | None = None) -> list[Sheet]:
    """`before` is the layout that a re-score started from. The last sheet is hidden."""
    stored, travelled = store(layout), trips(layout)
    sheets = [
        cells_sheet(layout, stored.stamp, before),
        summary_sheet(layout, before, today(layout)),
        lists.exceptions_sheet(layout),
        advice_sheet(layout),
        loads_sheet(layout),
        travelled and trips_sheet(layout, travelled),
        lists.parts_sheet(layout, before, travelled),
        lists.machines_sheet(layout, before),
        lists.operations_sheet(layout),
        stored.sheet,
    ]
    return [sheet for sheet in sheets if sheet]
