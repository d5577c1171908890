"""Flexshop: a production scheduler for flexible shops."""
