"""The Plan page: views of the present plan, and the ways to change it by hand."""
