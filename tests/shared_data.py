"""Other people's data lives beside the checkout and is never committed."""

import csv
import os
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("MCF_SHARED", Path(__file__).parents[2] / "shared"))


def shared_path(relative):
    """The file or folder, or a skip where it is absent."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"published data absent: shared/{relative}")
    return path


def shared_rows(relative):
    """A table's rows as test parameters; one skipped parameter where it is absent."""
    path = SHARED / relative
    if not path.exists():
        skip = pytest.mark.skip(reason=f"published data absent: shared/{relative}")
        return [pytest.param(None, marks=skip)]
    with path.open(encoding="utf-8", newline="") as file:
        return [
            pytest.param(row, id="-".join(list(row.values())[:3])) for row in csv.DictReader(file)
        ]
