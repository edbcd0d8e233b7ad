"""File system images for the emulated Pico's flash."""

import subprocess
import tempfile
from pathlib import Path, PurePosixPath

from littlefs import LittleFS, UserContext

from ...paths import lay_out
from ..hosted import micropython_command

_BLOCK = 4096
_ROOT_BLOCKS = 2


def littlefs_image(files: dict[str, bytes], size: int, partial: str | None = None, page: int = 256) -> bytes:
    """MicroPython's file system. With `partial`, each file is written under that name and then renamed.

    `page` is the least that the firmware writes at once.
    """
    context = UserContext(buffsize=size)
    volume = LittleFS(context, block_size=_BLOCK, block_count=size // _BLOCK, prog_size=page, disk_version=0x20000)
    for name, content in files.items():
        volume.makedirs(str(PurePosixPath("/", name).parent), exist_ok=True)
        with volume.open(partial or name, "wb") as file:
            file.write(content)
        if partial:
            volume.rename(partial, name)
    volume.unmount()
    return bytes(context.buffer)


def littlefs_used(image: bytes) -> int:
    """The bytes of an image that its files and folders take."""
    context = UserContext(buffer=bytearray(image))
    volume = LittleFS(context, mount=False, block_size=_BLOCK, block_count=len(image) // _BLOCK, prog_size=256)
    volume.mount()  # left to itself, it would format an image that it cannot read
    return (volume.used_block_count - _ROOT_BLOCKS) * _BLOCK


def fat_image(files: dict[str, bytes], size: int) -> bytes:
    """CircuitPython's file system, made by the same FAT code in MicroPython's unix port."""
    with tempfile.TemporaryDirectory() as folder:
        lay_out(files, Path(folder))
        command = [*micropython_command(), str(Path(__file__).with_name("make_fat.py")), str(size), *files]
        return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout
