"""A layout as sheets of plain data, and the writer that saves them as a workbook."""
