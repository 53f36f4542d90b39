"""xlwings Lite cannot run here. These are the conditions that its documentation sets."""

import json
import subprocess
import sys
import tomllib
from pathlib import Path

from packaging.requirements import Requirement

PROJECT = Path(__file__).parents[2]
SETTINGS = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))["project"]

IN_A_BROWSER = """
import importlib, json, sys, threading
sys.modules["python_calamine"] = None
threading.Thread.start = None
plugin = importlib.import_module(sys.argv[1])
rows = [["Part", "Saw", "Lathe", "Laser", "Press"], ["Shaft", 1, 1, 0, 0],
        ["Panel", 0, 0, 1, 1], ["Pin", 1, 1, 0, 0], ["Cover", 1, 0, 1, 1]]
print(json.dumps(plugin.MCF_MOVES(rows, 2)))
"""


def test_the_plugin_works_without_threads_or_the_compiled_reader():
    (module,) = SETTINGS["entry-points"]["xlwings_lite"].values()
    command = [sys.executable, "-c", IN_A_BROWSER, module]
    done = subprocess.run(command, cwd=PROJECT, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout) == 1  # the cover's trip to the saw


def test_a_browser_is_not_asked_for_another_xlwings_or_the_compiled_reader():
    needs = map(Requirement, SETTINGS["dependencies"])
    browser = {"sys_platform": "emscripten"}
    asked = {need.name for need in needs if not need.marker or need.marker.evaluate(browser)}
    assert {"numpy", "networkx", "pandas"} <= asked
    assert not asked & {"xlwings", "python-calamine"}
