"""MicroPython's cross-compiler, `mpy-cross`. Its package is optional, and carries older compilers too."""

import functools
import importlib.util
import os
import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple


class Compiler(NamedTuple):
    release: tuple[int, int, int]  # of MicroPython
    writes: str  # the .mpy version
    path: Path


@functools.cache
def installed() -> list[Compiler]:
    """The compilers that run on this machine, newest first."""
    package = importlib.util.find_spec("mpy_cross")
    if not (package and package.origin):
        return []
    folder, found = Path(package.origin).parent, []
    for path in [*folder.glob("mpy-cross*"), *folder.glob("archive/*/mpy-cross*")]:
        try:
            if not os.access(path, os.X_OK):  # its package ships them so, and sets the bit on first use
                path.chmod(0o755)
            banner = subprocess.run([path, "--version"], capture_output=True, text=True).stdout
        except OSError:
            continue
        if match := re.search(r"MicroPython v?(\d+)\.(\d+)\.(\d+).* mpy v([\d.]+)", banner):
            found.append(Compiler((int(match[1]), int(match[2]), int(match[3])), match[4], path))
    return sorted(found, reverse=True)


def newest() -> Path | None:
    return installed()[0].path if installed() else None


def _run(compiler: Path, name: str, source: bytes, architecture: str | None) -> tuple[bytes | None, str]:
    """The `.mpy`, if there is one, and the compiler's complaint."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.py").write_bytes(source)
        march = [f"-march={architecture}"] if architecture else []
        # -O3 leaves out line numbers, which are a tenth of the bytecode.
        command = [str(compiler), *march, "-O3", "-s", name, "-o", "out.mpy", "in.py"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
        return None if done.returncode else Path(folder, "out.mpy").read_bytes(), done.stderr


def compile_file(compiler: Path, path: Path, architecture: str | None, name: str = "") -> bytes | None:
    """A file's `.mpy`, or None if this compiler cannot make it for that architecture. Tracebacks call it `name`."""
    return _run(compiler, name or path.name, path.read_bytes(), architecture)[0]


def syntax_error(compiler: Path, source: str) -> str | None:
    """What MicroPython says against some source, as "line 3: SyntaxError: invalid syntax".

    Native code is not judged, because what is valid there depends on the board.
    """
    complaint = _run(compiler, "in.py", source.encode(), None)[1]
    match = re.search(r"(line \d+).*\n((?:Syntax|Indentation)Error.*)", complaint)
    if not match or "invalid arch" in complaint or "micropython decorator" in complaint:
        return None
    return f"{match[1]}: {match[2]}"
