"""Builds Flexshop as one folder that needs no Python:  python packaging/build.py [--output FOLDER]"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from environments import install_into_new_environment

HERE = Path(__file__).resolve().parent


def build(output: Path, scratch: Path) -> Path:
    pins = HERE / "pinned-versions.txt"
    programs = install_into_new_environment(scratch / "environment", "--constraint", pins, HERE.parent, "pyinstaller")
    options: list[str | Path] = ["--noconfirm", "--log-level", "WARN", "--distpath", output, "--workpath", scratch]
    subprocess.run([programs / "pyinstaller", *options, HERE / "flexshop.spec"], check=True, cwd=scratch)
    folder = output / "flexshop"
    shutil.copy(HERE.parent / "LICENSE", folder)
    shutil.copy(scratch / "flexshop" / "THIRD-PARTY-NOTICES.txt", folder)
    if sys.platform == "linux":
        shutil.copytree(HERE / "linux", folder, dirs_exist_ok=True)
        shutil.copy(HERE.parent / "resources" / "icons" / "flexshop.svg", folder)
    elif sys.platform == "win32":
        shutil.copytree(HERE / "windows", folder, dirs_exist_ok=True)
    return output / "Flexshop.app" if sys.platform == "darwin" else folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=HERE.parent / "dist", help="default: dist")
    output = parser.parse_args().output.resolve()
    with tempfile.TemporaryDirectory(prefix="flexshop-build-") as scratch:
        print(f"Built {build(output, Path(scratch))}")


if __name__ == "__main__":
    main()
