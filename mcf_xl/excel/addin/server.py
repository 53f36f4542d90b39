"""The Python that the add-in starts on Windows. It serves every workbook until Excel closes."""

import os
import sys

import xlwings

SERVED = ("mcf_xl.excel.functions", "mcf_xl.excel.macros")


def serve(class_id: str) -> None:
    # Excel's current folder is often the user's, which Windows would not let them rename or delete.
    os.chdir(sys.prefix)
    for module in SERVED:
        # On a module's first use xlwings searches the calling workbook for embedded Python.
        # Loading it now, with no workbook, skips that search.
        xlwings.get_udf_module(module, None)
    xlwings.serve(class_id)


if __name__ == "__main__":
    serve(sys.argv[1])
