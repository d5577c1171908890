"""Running a method from the window."""
