"""Importing spreadsheets, with a preview in which the planner corrects what was guessed."""
