"""Works out what a device should hold, and brings it to that, in steps that are safe to cut off."""

import contextlib
import hashlib
from pathlib import Path

from .. import ToolError, library, paths
from .device import Device

_FOLDER = "lib/ledchips"
# The files that deploys have put in the folder, a name a line, so that a later version knows which
# of the names that it no longer has are not the user's.
_RECORD = ".deployed"
_PARTIAL = ".ledchips.part"


def deploy(device: Device, names: list[str], example: str | None, force: bool, compiled: bool) -> None:
    print(device.description)
    program = _program(example) if example else None
    if names and program:
        names = names + [
            name[9:] for name in library.imports(program) if name.startswith("ledchips.") and name.count(".") == 1
        ]
    wanted = library.files_for(device.target, names, compiled)
    if any(name.endswith(".mpy") for name in wanted):
        print(f"Compiled for {device.target.architecture or 'bytecode'}, .mpy version {device.target.version}")
    elif compiled and device.target != library.CIRCUITPYTHON:
        print(f"No mpy-cross here writes .mpy version {device.target.version}, so the source is copied")
    extras = _extras(device, program, force) if program else {}

    present = device.digests(_FOLDER)
    recorded = (
        set(device.read(f"{_FOLDER}/{_RECORD}").decode(errors="replace").split()) if _RECORD in present else set()
    )
    ours = recorded | {module + suffix for module in library.MODULES for suffix in (".py", ".mpy")}
    stale = sorted(ours & set(present) - set(wanted))
    changed = {name: content for name, content in wanted.items() if present.get(name) != _digest(content)}

    if device.digests("", (_PARTIAL,)):
        device.remove(_PARTIAL)
    for name in stale:  # first, to make room
        device.remove(f"{_FOLDER}/{name}")
        print(f"Removed {_FOLDER}/{name}")
    device.make_folder(_FOLDER)
    if recorded != set(wanted):
        _put(device, f"{_FOLDER}/{_RECORD}", "".join(f"{name}\n" for name in wanted).encode())
    copies = {f"{_FOLDER}/{name}": content for name, content in changed.items()} | extras
    for number, (path, content) in enumerate(copies.items(), 1):
        print(f"[{number}/{len(copies)}] {path}", flush=True)
        _put(device, path, content)

    free, size = device.space()
    print(
        f"{len(copies)} copied, {len(wanted) - len(changed)} unchanged, {len(stale)} removed. "
        f"The library is {sum(map(len, wanted.values())) / 1024:.0f} KB; "
        f"{(size - free) // 1024} KB of {size // 1024} KB of flash is used."
    )
    if where := device.shadow("ledchips"):
        print(f"Warning: another ledchips is {where}, and will be imported instead of this one.")


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()


def _put(device: Device, path: str, content: bytes) -> None:
    """A file is whole or absent under its own name."""
    try:
        device.write(_PARTIAL, content)
    except OSError:
        with contextlib.suppress(Exception):
            device.remove(_PARTIAL)
        raise
    device.rename(_PARTIAL, path)


def _program(example: str) -> bytes:
    for path in (Path(example), paths.EXAMPLES / f"{example.removesuffix('.py')}.py"):
        if path.is_file():
            return path.read_bytes()
    names = ", ".join(path.stem for path in sorted(paths.EXAMPLES.glob("*.py")))
    raise ToolError(f"There is no example or file {example}: the examples are {names}.")


def _extras(device: Device, program: bytes, force: bool) -> dict[str, bytes]:
    """The program, and a wiring file if it needs one. A wiring file that is there already is the user's."""
    present = device.digests("", (device.main, "main.py", "wiring.py"))
    examples = set(map(_digest, [program, *paths.sources(paths.EXAMPLES).values()]))
    for name in dict.fromkeys((device.main, "main.py")):  # CircuitPython runs main.py only if there is no code.py
        if name in present and present[name] not in examples and not force:
            raise ToolError(
                f"The board has a {name} of your own: keep a copy, and add --force to run the example instead."
            )
    extras = {}
    if "wiring" in library.imports(program) and "wiring.py" not in present:
        if device.board is None:
            raise ToolError("There is no wiring file for this board: copy a wiring.py of your own to it first.")
        extras["wiring.py"] = paths.wiring(device.board).read_bytes()
    if present.get(device.main) != _digest(program):
        extras[device.main] = program
    return extras
