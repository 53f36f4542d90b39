"""xlwings' exit handlers, with a harmless one in their place."""

import subprocess
import sys
from pathlib import Path

import pytest
import xlwings

PROJECT = Path(__file__).parents[2]
ENGINES = ("_xlwindows", "_xlmac")
WITH_A_HANDLER = """
import atexit, sys, xlwings
from unittest import mock
sys.modules["xlwings.{engine}"] = mock.Mock(cleanup=atexit.register(lambda: print("handled")))
"""
COMMAND = "from mcf_xl.cli import main; main(['addin', 'status'])"
BUTTON = """
from mcf_xl.excel.addin import mac
mac.macros, xlwings.books = mock.Mock(), mock.MagicMock()
mac.press("", "", "")
"""


@pytest.mark.parametrize("engine", ENGINES)
def test_xlwings_has_the_handler_under_that_name(engine):
    source = Path(xlwings.__file__).with_name(f"{engine}.py").read_text(encoding="utf-8")
    assert source.count("@atexit.register") == source.count("@atexit.register\ndef cleanup(") == 1


@pytest.mark.parametrize(
    ("engine", "work", "handled"),
    [("_xlwindows", COMMAND, False), ("_xlmac", BUTTON, False), ("_xlmac", "", True)],
    ids=["command", "button", "neither"],
)
def test_it_does_not_run_after_a_command_or_a_button(engine, work, handled):
    command = [sys.executable, "-c", WITH_A_HANDLER.format(engine=engine) + work]
    done = subprocess.run(command, cwd=PROJECT, capture_output=True, text=True)
    assert "Traceback" not in done.stderr
    assert ("handled" in done.stdout) == handled
