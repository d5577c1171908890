"""Exporting and printing charts."""
