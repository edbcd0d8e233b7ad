"""Works out what a device should hold, and brings it to that, in steps that are safe to cut off."""

import contextlib
import posixpath
from collections.abc import Iterable
from pathlib import Path

from .. import ToolError, library
from ..program import Program, read
from . import drivers, ownership, released, startup
from .device import Device, digest
from .ownership import Changes, Survey

_FOLDER = "lib/ledchips"
# The files that deploys have put in the folder, a name a line, so that a later version knows which
# of the names that it no longer has are not the user's.
_RECORD = f"{_FOLDER}/.deployed"
PARTIAL = ".ledchips.part"


def deploy(device: Device, names: list[str], example: str | None, force: bool, compiled: bool) -> None:
    """Deploy the library, or with `names` the part for those chips, and a program."""
    print(device.description)
    file = startup.path_of(example) if example else None
    program = read(file) if file else None
    survey = Survey(device)
    extras = _extras(survey, program, [], force, compiled)
    if program:
        names = names and names + library.names_in(program.imports())
    files = _library_files(device.target, names, compiled)
    wanted = _placed(files)

    present = device.listing(_FOLDER)
    recorded = device.read(_RECORD).decode(errors="replace").split() if _RECORD in present else []
    stale = _stale(present, recorded, list(wanted))
    for path in wanted:
        if (folder := posixpath.splitext(path)[0] + "/") in present and folder not in stale:
            raise ownership.hidden(path, f"folder {folder[:-1]}")
    changed = {
        path: content
        for path, content in wanted.items()
        if path not in present or device.digest(path) != digest(content)
    }
    changes = Changes(changed, stale) + extras
    records = {ownership.RECORD: extras.record}
    if set(recorded) != set(files):
        records[_RECORD] = _record(files)
    _apply(survey, changes, records)
    print(
        f"{len(changes.copies)} copied, {len(wanted) - len(changed)} unchanged, {len(changes.removals)} removed. "
        f"The library is {sum(map(len, wanted.values())) / 1024:.0f} KB; {_flash_used(device)}"
    )
    _warn(device, ["ledchips"], program, file)


def deploy_drivers(device: Device, chips: list[str], example: str | None, force: bool, compiled: bool) -> None:
    """Deploy the drivers of some chips, and a program, and leave the library alone."""
    print(device.description)
    named = sorted(set(map(library.driver_for, chips)))
    file = startup.path_of(example) if example else None
    program = read(file) if file else None
    if program:
        if "ledchips" in program.requires():
            raise ToolError(f"{program.name} imports ledchips, which --driver does not copy: leave that option out.")
        brought = {name.partition(".")[0] for name in program.imports()} - program.needs()
        for driver in sorted(brought.intersection(named)):
            print(f"{program.name} has its own {driver}, which is deployed in the place of ours.")
            named.remove(driver)
    survey = Survey(device)
    changes = _extras(survey, program, named, force, compiled)
    has_folder = bool({*ownership.real_files(survey.files_of(_FOLDER))} - {ownership.RECORD})
    place = ownership.RECORD if has_folder else ownership.RECORD_WITHOUT_LIBRARY
    _apply(survey, changes, {place: changes.record})
    for path in () if has_folder else survey.files_of(_FOLDER):  # 0.4.0 made the folder just for its record
        device.remove(path)
    print(f"{len(changes.copies)} copied, {len(changes.removals)} removed; {_flash_used(device)}")
    _warn(device, named, program, file)


def _extras(survey: Survey, program: Program | None, named: list[str], force: bool, compiled: bool) -> Changes:
    """A program and its modules, the named drivers, and those that the program needs and has from nobody else."""
    needed = sorted(program.needs() & {*library.DRIVERS} - {*named}) if program else []
    changes = Changes()
    for driver in named + [driver for driver in needed if not drivers.is_anothers(survey, driver)]:
        changes += drivers.changes_for(survey, driver, compiled)
    if program:
        changes += startup.changes_for(survey, program)
    _check_places(survey, changes)
    return survey.approved(changes, force)


def _check_places(survey: Survey, changes: Changes) -> None:
    """No file can be written where there is a folder, nor a folder made where there is a file."""
    for path in changes.copies:
        if not survey.digest(path) and survey.device.listing(path):
            raise ToolError(f"The board has a folder {path}, where a file has to go: rename it.")
        while path := posixpath.dirname(path):
            if survey.digest(path):
                raise ToolError(f"The board has a file {path}, where a folder has to go: rename it.")


def _apply(survey: Survey, changes: Changes, records: dict[str, bytes]) -> None:
    """The records are written before the copies that they list. One that has moved leaves its old place after that."""
    device = survey.device
    if device.digest(PARTIAL):
        device.remove(PARTIAL)
    for path in changes.removals:  # first, to make room
        device.remove(path)
        print(f"Removed {path}")
    written = {path: record for path, record in records.items() if record and record != survey.records.get(path)}
    for folder in sorted(set(map(posixpath.dirname, written | changes.copies))):
        device.make_folder(folder)
    for path, record in written.items():
        _put(device, path, record)
    for path in survey.records:
        if not records.get(path):
            device.remove(path)
    for number, (path, content) in enumerate(changes.copies.items(), 1):
        print(f"[{number}/{len(changes.copies)}] {path}", flush=True)
        _put(device, path, content)


def _flash_used(device: Device) -> str:
    free, size = device.space()
    return f"{(size - free) // 1024} KB of {size // 1024} KB of flash is used."


def _warn(device: Device, packages: list[str], program: Program | None, file: Path | None) -> None:
    for name in packages:
        if where := device.shadow(name):
            print(f"Warning: another {name} is {where}, and will be imported instead of this one.")
    for warning in startup.warnings_for(device, program, file.parent) if program and file else ():
        print(f"Warning: {warning}")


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
    known = [module + suffix for module in released.MODULES for suffix in (".py", ".mpy")]
    ours = [f"{_FOLDER}/{name}" for name in recorded + known]
    litter = list(filter(ownership.is_litter, present))
    real = [path for path in present if path not in litter]
    kept = wanted + [path for path in real if path not in ours and not _holds(path, ours)]
    stale = [path for path in real if path not in kept and not _holds(path, kept)]
    stale += [path for path in litter if any(_holds(folder, [path]) for folder in stale)]
    return sorted(stale, reverse=True)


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
