"""Runs side by side: their list, their convergence, and the comparison of two."""
