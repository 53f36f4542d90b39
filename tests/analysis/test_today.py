from mcf_xl.analysis.today import today, why_no_today
from tests.analysis.shops import worked_example

DEPARTMENTS = {"Saw": "Stores", "Lathe": "Turning", "Mill": "Milling", "Drill": "Milling"}


def test_today_keeps_the_departments_and_shares_what_the_proposal_shares():
    proposal = worked_example(current_cells=DEPARTMENTS | {"Paint": "Finishing"})
    current = today(proposal)
    assert current.labels == ("Milling", "Stores", "Turning")
    assert current.to_dict()["shared_machines"] == ["Paint"]
    assert current.moves == 2 + 1 + 0 + 1  # Shaft, Pin, Block, Plate
    assert why_no_today(proposal) == ""


def test_no_departments_no_today():
    assert today(worked_example()) is None
    assert why_no_today(worked_example()) == ""


def test_a_machine_without_a_department_is_named_and_not_guessed():
    proposal = worked_example(current_cells={"Saw": "Stores", "Mill": "Milling", "Drill": "A"})
    assert today(proposal) is None
    assert "for Lathe;" in why_no_today(proposal)
