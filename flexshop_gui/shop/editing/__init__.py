"""Edits that reach beyond one record: renaming, deleting and changing the time unit."""
