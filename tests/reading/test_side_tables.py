import pandas as pd
import pytest

from mcf_xl.reading import Origin, read_shop
from tests.reading.helpers import quantities, read, refusal, rows_of, warned, workbook

ROUTINGS = "Part|Op|Machine\n'00417|10|Saw\n'00417|20|Mill\nLid|10|Saw\nLid|20|Drill"
DEMAND = {"00417": 30, "Lid": 5}
MACHINES = """
Machine list
Work center | Description | Qty | Available hours | Department | Type
saw         | Band saw    | 2   | 1800            | North      | Cutting
Mill        | VMC         | 1   | 3600            | South      | Milling
Oven        | Idle        | 1   | 100             | South      | Heat
"""


@pytest.mark.parametrize(
    "table",
    [
        rows_of("Item|Annual demand\nLID|5\n'00417|30\nOther|9\nTotal|44"),
        rows_of("Forecast\n\nCustomer|Part no|Price|Qty\nA|417|2|10\nB|417|2|20\nA|Lid|3|5"),
        rows_of("Part|Jan|Feb|Mar|Total\n'00417|10|10|10|30\nLid||5||5"),
        rows_of("Part|Jan qty|Feb qty\n'00417|10|20\nLid||5"),
        rows_of("Part|2026\n'00417|30\nLid|5"),
        rows_of("'00417|30\nLid|5"),
        DEMAND,
        pd.Series(DEMAND),
        pd.DataFrame({"Artikel": list(DEMAND), "Bedarf": list(DEMAND.values())}),
    ],
)
def test_demand_tables(table):
    shop = read(ROUTINGS, demand=table)
    assert quantities(shop) == DEMAND
    assert not shop.warnings


def test_a_part_without_demand_is_named():
    assert warned(read(ROUTINGS, demand={"Lid": 5}), '"00417"', "0 was taken")


def test_a_demand_table_that_does_not_fit():
    assert "demand" in refusal(ROUTINGS, demand={"Cap": 5})
    assert "B2 of the demand range" in refusal(ROUTINGS, demand=[["Part", "Qty"], ["Lid", "#N/A"]])
    assert "neither a sheet nor a file" in refusal(ROUTINGS, demand="Sales")


def test_demand_in_a_file_beside_the_routings(tmp_path):
    (tmp_path / "sales.csv").write_text("Teil;Menge\n00417;30\nLid;5")
    path = workbook(tmp_path / "shop.xlsx", Data=ROUTINGS)
    assert quantities(read(path, demand="sales.csv")) == DEMAND


def test_the_machine_table():
    shop = read(ROUTINGS, machine_table=rows_of(MACHINES))
    assert shop.machines == ("Saw", "Mill", "Drill")
    assert shop.copies == {"Saw": 2, "Mill": 1}
    assert shop.available_hours == {"Saw": 1800, "Mill": 3600}
    assert shop.current_cells == {"Saw": "North", "Mill": "South"}
    assert shop.machine_types == {"Saw": "Cutting", "Mill": "Milling"}
    assert '"Drill" not in the machine table' in shop.reading


def test_copies_must_be_whole():
    assert "B2" in refusal(ROUTINGS, machine_table=rows_of("Machine|Copies\nSaw|1.5"))


def test_both_are_found_on_other_sheets(tmp_path):
    path = workbook(
        tmp_path / "shop.xlsx",
        Stock="Part|Qty on hand\n'00417|1\nLid|2",
        BOM="Part|Component|Qty\n'00417|Bar|1\nLid|Sheet|2",
        Plant=MACHINES,
        MCF_Cells="Part|Saw|Mill\nPin|1|\nCap||1",
        Data=ROUTINGS,
        Sales="Part|Qty\n'00417|30\nLid|5",
    )
    shop = read(path)
    assert quantities(shop) == DEMAND
    assert shop.copies["Saw"] == 2
    assert all(f'sheet "{name}"' in shop.reading for name in ("Data", "Sales", "Plant"))
    assert not shop.warnings
    bare = read(path, demand="none", machine_table="none")
    assert (bare.quantity, bare.copies) == (None, {})
    assert quantities(read(path, demand="stock")) == {"00417": 1, "Lid": 2}


def test_two_sheets_of_demand_are_told(tmp_path):
    sales = "Part|Qty\n'00417|30\nLid|5"
    path = workbook(tmp_path / "shop.xlsx", Data=ROUTINGS, Actual=sales, Plan=sales)
    assert warned(read(path), '"Actual" and "Plan"', "set demand")


def test_a_live_workbooks_sheets_are_loaded_once_and_ours_never():
    loaded = []

    def loader(name, text):
        return lambda: loaded.append(name) or rows_of(text)

    texts = {"MCF Parts": "Part|Qty\nLid|9", "Sales": "Part|Qty\n'00417|30\nLid|5"}
    others = {name: loader(name, text) for name, text in texts.items()}
    assert quantities(read_shop(rows_of(ROUTINGS), None, Origin("Data"), others)) == DEMAND
    assert loaded == ["Sales"]
