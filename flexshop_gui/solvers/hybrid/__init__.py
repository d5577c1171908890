"""The hybrid GA: a population whose children are improved by local search."""
