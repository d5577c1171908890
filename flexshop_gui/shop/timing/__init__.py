"""When steps can run, in plain Python."""
