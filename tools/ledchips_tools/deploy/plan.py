"""Works out what a device should hold, and brings it to that, in steps that are safe to cut off."""

import contextlib
import posixpath
from collections.abc import Iterable

from .. import ToolError, library
from ..program import Program
from . import drivers, released, startup
from .device import Device, digest

_FOLDER = "lib/ledchips"
# The files that deploys have put in the folder, a name a line, so that a later version knows which
# of the names that it no longer has are not the user's.
_RECORD = f"{_FOLDER}/.deployed"
PARTIAL = ".ledchips.part"


def deploy(device: Device, names: list[str], example: str | None, force: bool, compiled: bool) -> None:
    """Deploy the library, or with `names` the part for those chips, and a program."""
    print(device.description)
    program = startup.find(example) if example else None
    extras = _extras(device, program, [], force, compiled)
    if program:
        names = names and names + library.names_in(program.imports())
    files = _library_files(device.target, names, compiled)
    wanted = _placed(files)

    present = device.listing(_FOLDER)
    recorded = device.read(_RECORD).decode(errors="replace").split() if _RECORD in present else []
    stale = _stale(present, recorded, list(wanted)) + extras.removals
    changed = {
        path: content
        for path, content in wanted.items()
        if path not in present or device.digest(path) != digest(content)
    }
    copies = changed | extras.copies
    _apply(
        device, startup.Changes(copies, stale, extras.record), _record(files) if set(recorded) != set(files) else b""
    )
    print(
        f"{len(copies)} copied, {len(wanted) - len(changed)} unchanged, {len(stale)} removed. "
        f"The library is {sum(map(len, wanted.values())) / 1024:.0f} KB; {_flash_used(device)}"
    )
    _warn_of_shadow(device, "ledchips")


def deploy_drivers(device: Device, chips: list[str], example: str | None, force: bool, compiled: bool) -> None:
    """Deploy the drivers of some chips, and a program, and leave the library alone."""
    print(device.description)
    named = sorted(set(map(library.driver_for, chips)))
    program = startup.find(example) if example else None
    if program and "ledchips" in program.requires():
        raise ToolError(f"{program.name} imports ledchips, which --driver does not copy: leave that option out.")
    changes = _extras(device, program, named, force, compiled)
    _apply(device, changes, b"")
    print(f"{len(changes.copies)} copied, {len(changes.removals)} removed; {_flash_used(device)}")
    for driver in named:
        _warn_of_shadow(device, driver)


def _extras(device: Device, program: Program | None, named: list[str], force: bool, compiled: bool) -> startup.Changes:
    """A program and its modules, the named drivers, and those that the program needs and the device lacks."""
    own = startup.plan(device, program, force) if program else startup.Changes()
    needed = sorted(program.needs() & {*library.DRIVERS} - {*named}) if program else []
    lacking = [driver for driver in needed if not (drivers.present(device, driver) or device.shadow(driver))]
    alone = drivers.plan(device, named + lacking, force, compiled)
    return startup.Changes(alone.copies | own.copies, alone.removals + own.removals, own.record)


def _apply(device: Device, changes: startup.Changes, library_record: bytes) -> None:
    if device.digest(PARTIAL):
        device.remove(PARTIAL)
    for path in changes.removals:  # first, to make room
        device.remove(path)
        print(f"Removed {path}")
    records = {path: record for path, record in ((_RECORD, library_record), (startup.RECORD, changes.record)) if record}
    for folder in sorted(set(map(posixpath.dirname, records | changes.copies))):
        device.make_folder(folder)
    for path, record in records.items():
        _put(device, path, record)
    for number, (path, content) in enumerate(changes.copies.items(), 1):
        print(f"[{number}/{len(changes.copies)}] {path}", flush=True)
        _put(device, path, content)


def _flash_used(device: Device) -> str:
    free, size = device.space()
    return f"{(size - free) // 1024} KB of {size // 1024} KB of flash is used."


def _warn_of_shadow(device: Device, name: str) -> None:
    if where := device.shadow(name):
        print(f"Warning: another {name} is {where}, and will be imported instead of this one.")


def installed(target: library.Target, names: Iterable[str] = ()) -> dict[str, bytes]:
    """What a deploy leaves on a blank device, by path."""
    files = library.files_for(target, names)
    return {_RECORD: _record(files)} | _placed(files)


def _placed(files: dict[str, bytes]) -> dict[str, bytes]:
    return {f"{_FOLDER}/{name}": content for name, content in files.items()}


def _record(names: Iterable[str]) -> bytes:
    return "".join(f"{name}\n" for name in names).encode()


def _library_files(target: library.Target, names: list[str], compiled: bool) -> dict[str, bytes]:
    files = library.files_for(target, names, compiled)
    if any(name.endswith(".mpy") for name in files):
        code = target.architecture if target.runs_native_code else None
        print(f"Compiled for {code or 'bytecode'}, .mpy version {target.version}")
    elif compiled and target.mpy:
        print(
            f"No mpy-cross here suits this board (.mpy version {target.version}), so the source is copied. "
            "Compiled files take less RAM: try `pip install --upgrade mpy-cross`."
        )
    return files


def _stale(present: list[str], recorded: list[str], wanted: list[str]) -> list[str]:
    """Our files that are no longer wanted, and our folders that this leaves empty, each after what it holds."""
    known = [module + suffix for module in (*library.MODULES, *released.MODULES) for suffix in (".py", ".mpy")]
    ours = [f"{_FOLDER}/{name}" for name in recorded + known]
    kept = wanted + [path for path in present if path not in ours and not _holds(path, ours)]
    return sorted((path for path in present if path not in kept and not _holds(path, kept)), reverse=True)


def _holds(folder: str, paths: list[str]) -> bool:
    return folder.endswith("/") and any(path.startswith(folder) for path in paths)


def _put(device: Device, path: str, content: bytes) -> None:
    """A file is whole or absent under its own name."""
    try:
        device.write(PARTIAL, content)
    except OSError:
        with contextlib.suppress(Exception):
            device.remove(PARTIAL)
        raise
    device.rename(PARTIAL, path)
