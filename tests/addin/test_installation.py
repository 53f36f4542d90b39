"""`mcf-xl addin install | status | remove` with a Mac's folders. Wine runs the Windows ones."""

import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from pyopenvba import ExcelFile

from mcf_xl.cli import main
from mcf_xl.excel.addin import installation, runtime


@pytest.fixture
def mac(monkeypatch, tmp_path):
    """Returns the `sys` that the add-in's modules see."""
    system = SimpleNamespace(platform="darwin", executable="/Users/pat/My Python/bin/python")
    monkeypatch.setattr(installation, "sys", system)
    monkeypatch.setattr(runtime, "sys", system)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    return system


@pytest.fixture
def addin_command(capsys):
    def run(command):
        with pytest.raises(SystemExit) as ended:
            main(["addin", command])
        return ended.value.code, " ".join("".join(capsys.readouterr()).split())

    return run


def files(folder):
    return sorted(path for path in folder.rglob("*") if path.is_file())


def test_install_status_remove(mac, addin_command, tmp_path):
    code, said = addin_command("status")
    assert (code, "is not installed" in said) == (1, True)

    assert addin_command("install")[0] == addin_command("install")[0] == 0
    script, addin = files(tmp_path)
    assert "on VbaHandler" in script.read_text(encoding="utf-8")
    assert addin.parts[-3:] == ("Startup.localized", "Excel", "MCF.xlam")
    with ExcelFile(addin) as file:
        assert "\"'/Users/pat/My Python/bin/python'\"" in file.get_module("McfMac")
    assert addin_command("status")[0] == 0

    theirs = addin.with_name("xlwings.xlam")
    theirs.touch()
    assert addin_command("remove")[0] == 0
    assert files(tmp_path) == [theirs]
    assert addin_command("remove") == (0, "The add-in is not installed.")


def test_status_notices_an_addin_for_another_python(mac, addin_command):
    addin_command("install")
    mac.executable = "/usr/bin/python3"
    code, said = addin_command("status")
    assert (code, "another Python" in said) == (1, True)


def test_status_names_a_module_that_will_not_load(mac, addin_command, monkeypatch):
    monkeypatch.setitem(sys.modules, "mcf_xl.excel.macros", None)
    code, said = addin_command("status")
    assert (code, "cannot load mcf_xl.excel.macros" in said) == (1, True)


def test_a_python_that_applescript_cannot_name_is_refused(mac, addin_command, tmp_path):
    mac.executable = "/Users/pat/a|b/python"
    code, said = addin_command("install")
    assert (code, "another folder" in said) == (2, True)
    assert files(tmp_path) == []


@pytest.mark.parametrize("command", ["install", "remove", "status"])
def test_linux_is_pointed_to_the_file_route(mac, addin_command, command):
    mac.platform = "linux"
    code, said = addin_command(command)
    assert (code, "mcf-xl form" in said) == (2, True)
