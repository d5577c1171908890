"""The scheduling methods behind one interface. No Qt."""
