"""A CircuitPython board, as its CIRCUITPY drive."""

import os
import shutil
from pathlib import Path

from .. import ToolError
from ..library import CIRCUITPYTHON
from .device import Device, digest


class Drive(Device):
    target = CIRCUITPYTHON
    board = "circuitpython"
    main = "code.py"

    def __init__(self, root: Path) -> None:
        if not root.is_dir():
            raise ToolError(f"There is no drive at {root}: plug the board in, and mount CIRCUITPY.")
        self._root = root
        self.description = f"CircuitPython at {root}"

    def listing(self, folder: str) -> list[str]:
        top = self._root / folder
        found = [top, *top.rglob("*")] if top.is_dir() else []
        return [path.relative_to(self._root).as_posix() + ("/" if path.is_dir() else "") for path in found]

    def digest(self, path: str) -> bytes | None:
        return digest(self.read(path)) if (self._root / path).is_file() else None

    def read(self, path: str) -> bytes:
        return (self._root / path).read_bytes()

    def write(self, path: str, content: bytes) -> None:
        with (self._root / path).open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())  # the board is often unplugged straight away

    def make_folder(self, path: str) -> None:
        (self._root / path).mkdir(parents=True, exist_ok=True)

    def rename(self, old: str, new: str) -> None:
        (self._root / old).replace(self._root / new)

    def remove(self, path: str) -> None:
        if path.endswith("/"):
            (self._root / path).rmdir()
        else:
            (self._root / path).unlink(missing_ok=True)  # macOS removes a ._ file with the one that it describes

    def space(self) -> tuple[int, int]:
        usage = shutil.disk_usage(self._root)
        return usage.free, usage.total

    def shadow(self, package: str) -> str | None:
        names = (package, f"{package}.py", f"{package}.mpy")
        return next((f"at /{name}" for name in names if (self._root / name).exists()), None)
