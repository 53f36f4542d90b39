"""Reading from and writing to a workbook that is open in Excel."""
