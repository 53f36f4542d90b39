"""What to do about the moves: share a machine, add a copy, or reroute a part."""

from collections.abc import Sequence

from mcf_xl.analysis.advice import copy_advice, part_advice
from mcf_xl.analysis.sharing import sharing_advice
from mcf_xl.model.layout import Layout
from mcf_xl.report import look
from mcf_xl.report.columns import Column, if_any, known
from mcf_xl.report.page import Page
from mcf_xl.report.sheet import Sheet, Value


def advice_sheet(layout: Layout) -> Sheet | None:
    if not layout.moves:
        return None
    sharing, copies, parts = sharing_advice(layout), copy_advice(layout), part_advice(layout)
    if not (sharing or copies or parts):
        return None
    page = Page("MCF Advice", "What to do about the moves", [80, 10, 10, 10])
    page.say(
        "Each figure is for that one change with all else left in place, so they do not add up."
    )
    for header, advice, last in (
        (
            "Machines worth sharing (name them in the option shared)",
            sharing,
            Column("Efficacy after", [line.efficacy for line in sharing], look.PERCENT),
        ),
        (
            "One more copy, best first",
            copies,
            Column("Hours on the copy", if_any([line.hours for line in copies]), look.COUNT),
        ),
        (
            "Parts to reroute or send out, cheapest first",
            parts,
            Column("Hours to reroute", if_any([line.hours for line in parts]), look.COUNT),
        ),
    ):
        if advice:
            trips: Sequence[Value] = [line.trips for line in advice]
            columns = known(
                Column(header, [line.text for line in advice]),
                Column("Moves removed", [line.moves for line in advice], look.COUNT),
                Column("Trips removed", if_any(trips), look.COUNT),
                last,
            )
            page.table(columns)
    return page.finish()
