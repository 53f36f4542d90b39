"""The entry point for Python programs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from mcf_xl.forming.solve import solve
from mcf_xl.model.layout import Layout
from mcf_xl.model.options import Options
from mcf_xl.reading import read_shop


def form_cells(
    source: Any,
    cells: int | None = None,
    objective: str = "practical",
    method: str = "best",
    dissimilarity: Sequence[float] = (1, 0, -1),
    max_cells: int | None = None,
    min_machines: int | None = None,
    max_machines: int | None = None,
    min_parts: int | None = None,
    max_parts: int | None = None,
    keep_unused: bool = False,
    shared: Iterable[str] = (),
    copies: Mapping[str, int] | None = None,
    together: Iterable[Iterable[str]] = (),
    apart: Iterable[Iterable[str]] = (),
    weight: str = "none",
    sheet: str | None = None,
    seed: int = 0,
    **more: Any,
) -> Layout:
    """Divides a shop into cells of machines, each with its family of parts.

    `source` is a path, a DataFrame, or rows of values as a range gives them. Every option in
    docs/options.md is a keyword. Whatever the caller can mend raises an `MCFError`.

    >>> rows = [["Part", "Saw", "Lathe", "Laser", "Press"],
    ...         ["Shaft", 1, 1, 0, 0], ["Panel", 0, 0, 1, 1],
    ...         ["Pin", 1, 1, 0, 0], ["Cover", 1, 0, 1, 1]]
    >>> form_cells(rows, cells=2)
    <Layout: 2 cells, 1 move, efficacy 88.9%>
    """
    given = dict(locals())  # at this point, just the arguments
    del given["source"], given["more"]
    options = Options.from_pairs((given | more).items())
    return solve(read_shop(source, options.reading), options)
