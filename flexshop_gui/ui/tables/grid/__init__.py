"""The one table that shows and edits any sheet."""
