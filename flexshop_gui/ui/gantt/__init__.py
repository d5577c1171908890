"""The Gantt and load charts on screen."""
