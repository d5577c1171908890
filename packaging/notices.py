"""Gathers the licences of everything in the frozen build into one file."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

_LICENCES = Path(__file__).resolve().parent / "licences"
_LICENCE_NAME = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def write_notices(folder: Path, binaries: Iterable[Path]) -> Path:
    sections = [
        *((path.stem, _text(path)) for path in sorted(_LICENCES.glob("*-*.txt"))),
        (f"Python {platform.python_version()}", _python_licence()),
        *map(_package_section, [*_needed_by("flexshop-gui").values(), distribution("pyinstaller")]),
        *_system_sections(binaries),
    ]
    parts = [
        _text(_LICENCES / "preface.txt"),
        *(f"{'=' * 79}\n{title}\n{'=' * 79}\n{text}" for title, text in sections),
    ]
    path = folder / "THIRD-PARTY-NOTICES.txt"
    path.write_text("\n\n".join(parts), encoding="utf-8")
    return path


def _needed_by(name: str) -> dict[str, Distribution]:
    found: dict[str, Distribution] = {}
    for requirement in map(Requirement, distribution(name).requires or []):
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            package = distribution(requirement.name)
            found |= {package.name: package, **_needed_by(requirement.name)}
    return found


def _package_section(package: Distribution) -> tuple[str, str]:
    files = [file for file in package.files or [] if ".dist-info" in file.parts[0] and _LICENCE_NAME.search(str(file))]
    declared = package.metadata.get("License-Expression") or package.metadata.get("License")
    text = "\n\n".join(_text(Path(file.locate())) for file in files) or declared
    if not text:
        raise SystemExit(f"{package.name} names no licence, so it cannot be passed on.")
    return f"{package.name} {package.version}", text


def _python_licence() -> str:
    places = (Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt"))
    return next((_text(path) for path in places if path.is_file()), "Python Software Foundation License, version 2")


def _system_sections(binaries: Iterable[Path]) -> Iterator[tuple[str, str]]:
    """On Linux the build takes along libraries of the system. Debian and Ubuntu can say whose they are."""
    names = sorted(path.name for path in binaries if path.is_relative_to("/usr/lib") or path.is_relative_to("/lib"))
    if names:
        yield "Libraries of the system on which this was built", "\n".join(names)
    if names and shutil.which("dpkg-query"):
        command = ["dpkg-query", "--search", *(f"*/{name}" for name in names)]
        owners = subprocess.run(command, capture_output=True, text=True, check=False).stdout
        for package in sorted({line.partition(":")[0] for line in owners.splitlines()}):
            if (copyright := Path("/usr/share/doc", package, "copyright")).is_file():
                yield package, _text(copyright)


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
