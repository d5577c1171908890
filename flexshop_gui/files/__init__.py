"""Project files, spreadsheets and benchmark layouts. No Qt."""
