"""Charts on any QPainter, shared by the screen, pictures and paper."""
