"""Compiled search code. It allocates nothing, holds no GIL, and counts time in whole ticks."""
