"""Writes a random shop in a random form, with random habits."""

import csv
from typing import NamedTuple

from tests.reading.helpers import workbook

WORDS = [
    ("Part", "Step", "Machine", "Annual Qty", "Run time (min)", "Route", "Job", "Total"),
    ("Item No.", "Op", "Work Center", "Qty", "Minutes", "Routing", "Work Order", "Grand Total"),
    ("Artikel", "AG", "Arbeitsplatz", "Menge", "Zeit (min)", "Arbeitsplan", "Auftrag", "Summe"),
    ("Pièce", "Phase", "Poste", "Quantité", "Temps (min)", "Gamme", "OF", "Total général"),
    ("Pieza", "Paso", "Máquina", "Cantidad", "Tiempo (min)", "Ruta", "OT", "Total"),
    ("Produto", "Etapa", "Recurso", "Quantidade", "Tempo (min)", "Roteiro", "Ordem", "Total geral"),
    ("Articolo", "Fase", "Macchina", "Quantità", "Minuti", "Percorso", "Commessa", "Totale"),
]
PARTS = [
    "00417",
    "1E5",
    "NA",
    "1-2",
    "=PNL 7",
    "Shaft Ø12",
    "Gehäuse",
    'Pipe 3"',
    "Lid, top",
    "417",
]
MACHINES = ["Saw", "Lathe", "Press Brake", "Fräse", "Assembly", "Router", "Finish", "Prep", "CMM 2"]


class Truth(NamedTuple):
    routes: dict
    quantity: dict
    minutes: dict  # by part, for each step


class Written(NamedTuple):
    rows: list
    sequenced: bool = True
    has_quantity: bool = False
    has_times: bool = False


def random_shop(rng):
    parts = rng.choice([PARTS, [f"P{n}" for n in range(40)], [str(n) for n in range(5001, 5040)]])
    pool = rng.choice(
        [MACHINES, [f"WC-{n}0" for n in range(1, 9)], [str(n) for n in range(101, 110)]]
    )
    machines = rng.sample(pool, rng.randint(5, len(pool)))
    routes = {}
    for part in rng.sample(parts, rng.randint(5, len(parts))):
        route = rng.sample(machines, rng.randint(2, 4))
        routes[part] = route + route[:1] * (rng.random() < 0.15)
    return Truth(
        routes,
        {part: rng.choice([2, 40, 750, 1200, 25_000]) for part in routes},
        {part: [rng.choice([0.5, 1.25, 3, 12.5]) for _ in route] for part, route in routes.items()},
    )


def as_matrix(truth, words, rng):
    part, _, machine, quantity, *_, total = words
    machines = sorted({name for route in truth.routes.values() for name in route})
    rng.shuffle(machines)
    yes, no = rng.choice([(1, 0), (1, None), ("X", None), ("x", "-"), (True, False), (None, None)])

    def entry(route, name):
        steps = [number for number, visited in enumerate(route, 1) if visited == name]
        return (
            no if not steps else yes or (steps[0] if len(steps) == 1 else "{}, {}".format(*steps))
        )

    body = [[entry(route, name) for name in machines] for route in truth.routes.values()]
    rows = [
        [part, *machines],
        *([name, *row] for name, row in zip(truth.routes, body, strict=True)),
    ]
    if rng.random() < 0.4:
        rows[0].append(total)
        for row, route in zip(rows[1:], truth.routes.values(), strict=True):
            row.append(len(set(route)))
    if rng.random() < 0.4:
        counts = [sum(name in route for route in truth.routes.values()) for name in machines]
        rows.append([total, *counts, sum(counts)][: len(rows[0])])
    if has_quantity := rng.random() < 0.5:
        for row in rows:
            row.insert(1, quantity if row is rows[0] else truth.quantity.get(row[0]))
    if rng.random() < 0.3:
        rows = [list(column) for column in zip(*rows, strict=True)]
        rows[0][0] = machine
    elif rng.random() < 0.3:
        for row in rows:
            row.insert(1, "Description" if row is rows[0] else f"Steel part {rng.randrange(99)}")
    return Written(rows, yes is None, has_quantity)


def as_list(truth, words, rng):
    part, step, machine, quantity, time, *_, total = words
    header, unsorted = [part, step, machine, time, quantity], rng.random() < 0.4
    first_only, subtotals, gaps = (not unsorted and rng.random() < 0.4 for _ in range(3))
    rows = []
    for name, route in truth.routes.items():
        for number, (visited, minutes) in enumerate(zip(route, truth.minutes[name], strict=True)):
            named = not (first_only and number)
            pieces = truth.quantity[name] if named else None
            rows.append([name if named else None, 10 * number + 10, visited, minutes, pieces])
        rows += [[None, None, total, sum(truth.minutes[name]), None]] * subtotals
        rows += [[None] * 5] * gaps
    if unsorted:
        rng.shuffle(rows)
    if rng.random() < 0.3:
        rows.insert(rng.randrange(1, len(rows)), header)
    order = rng.sample(range(5), 5) if rng.random() < 0.5 else range(5)
    return Written([[row[i] for i in order] for row in [header, *rows]], True, True, True)


def as_history(truth, words, rng):
    part, step, machine, _, time, _, job, _ = words
    rows = []
    for number, (name, route) in enumerate(truth.routes.items()):
        half = truth.quantity[name] // 2
        for order in (f"W{number}a", f"W{number}b"):
            for i, (visited, minutes) in enumerate(zip(route, truth.minutes[name], strict=True)):
                rows += [[order, name, i + 1, visited, half, minutes]] * rng.randint(1, 3)
    rng.shuffle(rows)
    return Written([[job, part, step, machine, "Order Qty", time], *rows], True, True, True)


def as_wide(truth, words, rng):
    part, step, _, quantity, time, *_ = words
    timed = rng.random() < 0.5
    titles = [title for n in range(1, 6) for title in [f"{step} {n}", f"{time} {n}"][: 1 + timed]]
    rows = [[part, quantity, *titles]]
    for name, route in truth.routes.items():
        pairs = zip(route, truth.minutes[name], strict=True)
        rows.append([name, truth.quantity[name], *(x for pair in pairs for x in pair[: 1 + timed])])
    return Written(rows, True, True, timed)


def as_routes(truth, words, rng):
    separator = rng.choice([" > ", "->", ", ", "; ", " - ", " / "])
    rows = [
        [name, separator.join(route), truth.quantity[name]] for name, route in truth.routes.items()
    ]
    return Written([[words[0], words[5], words[3]], *rows], True, True)


def with_habits(rows, rng):
    def untidy(value):
        if isinstance(value, str) and value.isdecimal() and value[0] != "0" and rng.random() < 0.5:
            return float(value)
        return f" {value}  " if isinstance(value, str) and rng.random() < 0.1 else value

    rows = [list(map(untidy, row)) for row in rows]
    above = rng.choice([[], [["Acme Ltd"], []], [["Review", "2026"], ["Printed 03/04/2026"], []]])
    below = rng.choice([[], [[], ["Checked by JS"]], [[], ["Machine", "Cost"], ["Oven", 55]]])
    margin = [None] * rng.choice([0, 0, 2])
    return [margin + row for row in above + rows + below]


def saved(rows, folder, rng):
    kind = rng.choice(["rows", "xlsx", "text", "text"])
    if kind == "rows":
        return rows
    if kind == "xlsx":
        return workbook(folder / "shop.xlsx", Notes="Read me", Data=rows)
    separator = rng.choice(",;\t|")
    comma = separator != "," and rng.random() < 0.5

    def text(value):
        if isinstance(value, float):
            return f"{value:g}".replace(".", "," if comma else ".")
        return value

    path = folder / "shop.csv"
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(
            file, delimiter=separator, lineterminator=rng.choice(["\n", "\r\n", "\r"])
        )
        writer.writerows([text(value) for value in row] for row in rows)
    return path


FORMS = [as_matrix, as_list, as_history, as_wide, as_routes]
