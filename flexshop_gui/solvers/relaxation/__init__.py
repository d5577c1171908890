"""The parts of the lower bound: groups of machines, each treated as one pool of capacity."""
