"""Everything that knows xlwings: functions, macros and the add-in builder."""
