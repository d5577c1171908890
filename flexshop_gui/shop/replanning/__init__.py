"""Carrying a plan over to data that has changed."""
