"""Tells what a file is by its first bytes: many an export named .xls is really text."""

from collections.abc import Callable
from pathlib import Path

from mcf_xl.errors import InputError
from mcf_xl.model.read_options import ReadOptions
from mcf_xl.reading.files.text import text_grid
from mcf_xl.reading.grid import Grid
from mcf_xl.reading.limits import FILE_BYTES

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def open_sheets(
    path: Path, options: ReadOptions
) -> tuple[dict[str, Callable[[], Grid]], frozenset[str]]:
    """A loader for each sheet, and the names of the hidden ones."""
    data = _read(path)
    if data.startswith((_ZIP, _COMPOUND)):
        from mcf_xl.reading.files.workbook import Workbook

        workbook = Workbook(data, path.name, zipped=data.startswith(_ZIP))
        return workbook.loaders(), workbook.hidden
    grid = text_grid(data, path.name, options)
    return {"": lambda: grid}, frozenset()


def _read(path: Path) -> bytes:
    shown = str(path)[:200]
    try:
        if path.is_dir():
            raise InputError(f"{shown} is a folder; give the file that holds the routings.")
        if path.stat().st_size > FILE_BYTES:
            raise InputError(
                f"{path.name} is larger than {FILE_BYTES // 2**20} MB, which is the limit; "
                "export fewer columns or one plant at a time."
            )
        with path.open("rb") as file:
            data = file.read() if path.is_file() else file.read(FILE_BYTES)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise InputError(f"There is no file {shown}; check its name and folder.") from None
    except OSError as error:
        raise InputError(
            f"{shown} cannot be opened ({error.strerror}); close it in other programs and check "
            "that you may read it."
        ) from None
    if not data:
        raise InputError(f"{path.name} is empty; export it again, with a row for each part.")
    return data
