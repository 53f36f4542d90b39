"""install/macos.sh under this machine's sh, with the Mac's commands and Python replaced."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[2]
PYTHON = """
echo "$*" >> "$HOME/calls"
case "$*" in
    "-m venv"*) mkdir -p "$4/bin" && cp "$0" "$4/bin/python" ;;
    "-m pip install"*) [ ! -e "$HOME/offline" ] ;;
esac
"""

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")


class Mac:
    def __init__(self, folder):
        self.home, self.commands = folder / "Pat's home", folder / "bin"
        self.home.mkdir()
        self.commands.mkdir()
        for name in ("sh", "dirname", "mkdir", "cp", "rm"):
            (self.commands / name).symlink_to(shutil.which(name))
        self.give(uname="echo Darwin", pgrep="exit 1", python3=PYTHON)

    def give(self, **commands):
        for name, body in commands.items():
            (self.commands / name).write_text(f"#!/bin/sh\n{body}\n")
            (self.commands / name).chmod(0o755)

    def run(self, *arguments):
        environment = {"HOME": str(self.home), "PATH": str(self.commands)}
        command = ["sh", PROJECT / "install/macos.sh", *arguments]
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    def calls(self):
        return (self.home / "calls").read_text().splitlines()


@pytest.fixture
def mac(tmp_path):
    return Mac(tmp_path)


def test_it_installs_this_folder_and_removes_it(mac):
    assert mac.run().returncode == 0
    assert mac.calls()[-2].startswith("-m pip install")
    assert mac.calls()[-2].endswith(str(PROJECT))
    assert mac.calls()[-1].endswith("-m mcf_xl addin install")
    assert mac.run("--remove").returncode == 0
    assert mac.calls()[-1].endswith("-m mcf_xl addin remove")
    assert not (mac.home / ".mcf-xl").exists()


def test_a_failed_upgrade_keeps_the_old_version(mac):
    mac.run()
    (mac.home / "offline").touch()
    done = mac.run()
    assert (done.returncode, "internet" in done.stderr) == (2, True)
    assert sum(call.startswith("-m venv") for call in mac.calls()) == 1


@pytest.mark.parametrize(
    ("commands", "advice"),
    [
        ({"uname": "echo Linux"}, "for macOS"),
        ({"pgrep": "exit 0"}, "quit Excel"),
        ({"python3": "exit 1"}, "Python 3.11 or later"),
    ],
)
def test_it_says_what_stands_in_the_way(mac, commands, advice):
    mac.give(**commands)
    done = mac.run()
    assert (done.returncode, advice in done.stderr) == (2, True)
    assert not (mac.home / ".mcf-xl").exists()
