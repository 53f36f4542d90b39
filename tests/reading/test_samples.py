import csv
import json
from pathlib import Path

import numpy as np
import pytest

from tests.reading.helpers import hours, read, refusal, routes
from tests.shared_data import shared_path

INPUTS = Path(__file__).parents[1] / "inputs"
EXPECTED = json.loads((INPUTS / "expected.json").read_text(encoding="utf-8"))
GOOD = sorted(path.name for path in INPUTS.glob("*_*") if not path.name.startswith("bad_"))


@pytest.mark.parametrize("name", GOOD)
def test_every_form_gives_the_same_shop(name):
    shop = read(INPUTS / name)
    cell_of = {
        name: number
        for number, cell in enumerate(EXPECTED["cells"])
        for name in cell["parts"] + cell["machines"]
    }
    assert sorted(shop.parts + shop.machines) == sorted(cell_of)
    pairs = zip(shop.pairs.part, shop.pairs.machine, strict=True)
    inside = [cell_of[shop.parts[p]] == cell_of[shop.machines[m]] for p, m in pairs]
    assert inside.count(False) == EXPECTED["moves"]
    assert inside.count(True) == 3 * 4 * 3 - EXPECTED["voids"]
    assert "12 parts, 9 machines" in shop.reading
    assert not shop.warnings


@pytest.mark.parametrize("name", [n for n in GOOD if "matrix" not in n or "step" in n])
def test_routes_keep_their_order_and_revisits(name):
    shop = read(INPUTS / name)
    assert shop.sequenced
    assert routes(shop)["1E5"] == "Mill Drill Mill Deburr"
    assert routes(shop)["BRK-110"] == "Laser Deburr Press Brake Welder"


@pytest.mark.parametrize("name", EXPECTED["files_with_load"])
def test_loads(name):
    assert hours(read(INPUTS / name)) == EXPECTED["machine_load_hours"]


@pytest.mark.parametrize(("name", "mention"), EXPECTED["refusals_mention"].items())
def test_bad_files(name, mention):
    assert mention in refusal(INPUTS / name)


def test_published_routings_have_no_time_unit():
    imran = read(shared_path("routings/imran_2017_15x20.csv"))
    assert (len(imran.parts), len(imran.machines)) == (20, 15)
    assert routes(imran)["P1"] == "M2 M3 M8 M6 M10 M13"
    assert imran.op_load[0] == 8000 * 2.65
    assert imran.op_hours is None


def test_published_shop_with_its_machine_table():
    shop = read(
        shared_path("routings/vakharia_wemmerlov_1990_12x19.csv"),
        machine_table=shared_path("routings/vakharia_wemmerlov_1990_12x19_machines.csv"),
    )
    assert (len(shop.parts), len(shop.machines)) == (19, 12)
    assert routes(shop)["P2"].startswith("M1 M4 M7 M4")
    assert (shop.copies["M7"], shop.copies["M12"]) == (4, 1)
    assert shop.op_hours is None


def test_published_matrices():
    paths = sorted(shared_path("benchmarks/instances").glob("*.csv"))
    assert paths
    for path in paths:
        header, *rows = csv.reader(path.read_text().splitlines())
        shop = read(path)
        assert shop.machines == tuple(header[1:]), path.name
        assert shop.parts == tuple(row[0] for row in rows), path.name
        ones = np.nonzero([[cell == "1" for cell in row[1:]] for row in rows])
        assert np.array_equal(ones, (shop.op_part, shop.op_machine)), path.name
        assert not shop.warnings, path.name
