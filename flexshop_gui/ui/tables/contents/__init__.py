"""What each table holds, and how its cells are read and stored. No widgets."""
