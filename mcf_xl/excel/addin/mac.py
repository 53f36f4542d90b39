"""The Python that a ribbon button starts on macOS. The other end is workbook/vba/McfMac.bas."""

import xlwings

from mcf_xl.excel import macros
from mcf_xl.excel.addin.exiting import leave_excel_alone


def press(action: str, cells: str, workbook: str) -> None:
    """Runs a button's macro. The arguments come as hexadecimal digits, safe on a command line."""
    leave_excel_alone()
    xlwings.books[_text(workbook)].set_mock_caller()
    macros.run_and_alert(_text(action), _text(cells))


def _text(digits: str) -> str:
    return bytes.fromhex(digits).decode("utf-16-be", "replace")
