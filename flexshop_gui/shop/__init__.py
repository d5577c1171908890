"""The problem, its rules and checked plans. No Qt and no solver."""
