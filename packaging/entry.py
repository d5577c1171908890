"""The script that both executables of the frozen build run."""

import multiprocessing
import os
import sys

from flexshop_gui.cli import main

if __name__ == "__main__":
    multiprocessing.freeze_support()
    # Without a console Windows gives a program no streams, and libraries write to them regardless.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
    sys.exit(main())
