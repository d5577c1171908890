"""New virtual environments for the build and for the installation check."""

import subprocess
import sys
import venv
from pathlib import Path


def install_into_new_environment(folder: Path, *pip_arguments: str | Path) -> Path:
    """Returns the folder of its programs."""
    venv.create(folder, clear=True, with_pip=True)
    programs = folder / ("Scripts" if sys.platform == "win32" else "bin")
    pip = [programs / "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, *pip_arguments], check=True)
    return programs
