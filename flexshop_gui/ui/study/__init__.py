"""The paper's experiment in the window."""
