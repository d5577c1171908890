"""Spreadsheets: the planner's own lists, and the workbook that holds a whole problem."""
