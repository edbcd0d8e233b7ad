"""File system images for the emulated Pico's flash."""

import subprocess
import tempfile
from pathlib import Path, PurePosixPath

from littlefs import LittleFS, UserContext

from ..paths import GUEST, lay_out
from .hosted import micropython_command


def littlefs_image(files: dict[str, bytes], size: int) -> bytes:
    """MicroPython's file system."""
    context = UserContext(buffsize=size)
    volume = LittleFS(context, block_size=4096, block_count=size // 4096, prog_size=256, disk_version=0x20000)
    for name, content in files.items():
        volume.makedirs(str(PurePosixPath("/", name).parent), exist_ok=True)
        with volume.open(name, "wb") as file:
            file.write(content)
    volume.unmount()
    return bytes(context.buffer)


def fat_image(files: dict[str, bytes], size: int) -> bytes:
    """CircuitPython's file system, made by the same FAT code in MicroPython's unix port."""
    with tempfile.TemporaryDirectory() as folder:
        lay_out(files, Path(folder))
        command = [*micropython_command(), str(GUEST / "make_fat.py"), str(size), *files]
        return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout
