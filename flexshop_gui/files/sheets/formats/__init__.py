"""From each file format to sheets of cells."""
