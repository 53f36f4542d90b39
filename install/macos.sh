#!/bin/sh
# Installs MCF for Excel from this folder, for this user. With --remove, takes it away.
set -eu

project=$(cd "$(dirname "$0")/.." && pwd)
venv="$HOME/.mcf-xl"

fail() {
    echo "$1" >&2
    exit 2
}

find_python() {
    for name in python3.13 python3.14 python3.12 python3.11 python3; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    fail "MCF needs Python 3.11 or later: install it from python.org, then run this again."
}

install() {
    python=$(find_python)
    echo "Installing MCF in $venv"
    # Not cleared first, so that a failed download leaves the old version working.
    "$venv/bin/python" -m pip --version >/dev/null 2>&1 || "$python" -m venv --clear "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check "$project" ||
        fail "The packages could not be installed: check the internet connection and run this again."
    "$venv/bin/python" -P -m mcf_xl addin install
}

remove() {
    [ -d "$venv" ] || fail "MCF is not installed in $venv."
    "$venv/bin/python" -P -m mcf_xl addin remove ||
        fail "The add-in is still there: install MCF again, then remove it."
    rm -rf "$venv"
    echo "Removed $venv"
}

[ "$(uname)" = Darwin ] || fail "This script is for macOS: see docs/install.md for other systems."
if pgrep -xq "Microsoft Excel"; then
    fail "Excel is running: save your work, quit Excel, then run this again."
fi
case "${1-}" in
    "") install ;;
    --remove) remove ;;
    *) fail "Usage: sh install/macos.sh [--remove]" ;;
esac
