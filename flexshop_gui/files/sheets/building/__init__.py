"""From tables whose columns are known to a problem."""
