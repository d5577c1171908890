"""Where the table is on a sheet, what kind of list it is, and what its columns mean."""
