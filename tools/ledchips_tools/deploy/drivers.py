"""Drivers that go into a device's `lib` alone, where a file of the same name may be someone else's."""

from .. import ToolError, library
from .device import Device, digest
from .startup import Changes

_MARK = b"ledchips.drivers."  # the name for tracebacks, in each .mpy that a deploy has compiled


def present(device: Device, driver: str) -> list[str]:
    """The files in `lib` that a board could import by a driver's name."""
    files = [f"lib/{driver}.py", f"lib/{driver}.mpy", *device.listing(f"lib/{driver}")]
    return [path for path in files if not path.endswith("/") and device.digest(path)]


def plan(device: Device, drivers: list[str], force: bool, compiled: bool) -> Changes:
    """What it takes for a device to have these drivers. This writes nothing, and raises `ToolError` if it may not."""
    changes = Changes()
    for driver in drivers:
        wanted = _in_lib(library.driver_files(device.target, driver, compiled))
        source = _in_lib(library.driver_files(None, driver))
        for path in present(device, driver):
            content = device.read(path)
            ours = content == source.get(path) or (path.endswith(".mpy") and _MARK in content)
            if not (ours or force):
                raise ToolError(f"The board has a {path} of your own: keep a copy, and add --force to replace it.")
            if path not in wanted:
                changes.removals.append(path)
        changes.copies.update({path: text for path, text in wanted.items() if device.digest(path) != digest(text)})
    return changes


def _in_lib(files: dict[str, bytes]) -> dict[str, bytes]:
    return {f"lib/{name}": content for name, content in files.items()}
