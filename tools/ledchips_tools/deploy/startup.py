"""The program that a device runs at boot: the files that go with it, and whose files they would replace."""

import contextlib
import io
from dataclasses import dataclass, field
from pathlib import Path

from .. import ToolError, compilers, data_files, library, paths, platforms
from ..program import Program, read
from .device import Device, digest

# The programs and modules that deploys have put on the device: a line has a file's SHA-256 in hex, a space
# and its path. A file that has been edited since is no longer the one in its line, and is the user's.
RECORD = "lib/ledchips/.programs"
_DEMO_0_1_0 = bytes.fromhex("f5625e73429da3481a2d1a5b321e5c45794e5c1fade358c6bf807fb54665af42")  # it has changed since
_MODULE_ENDINGS = ".py", ".mpy", "/__init__.py", "/__init__.mpy"


@dataclass(frozen=True)
class Changes:
    copies: dict[str, bytes] = field(default_factory=dict)
    removals: list[str] = field(default_factory=list)
    record: bytes = b""  # to be written before the copies, if there are any


def find(example: str) -> Program:
    return read(_path_of(example))


def _path_of(example: str) -> Path:
    for path in (Path(example), paths.EXAMPLES / f"{example.removesuffix('.py')}.py"):
        if path.is_file():
            return path
    names = ", ".join(path.stem for path in sorted(paths.EXAMPLES.glob("*.py")))
    raise ToolError(f"There is no example or file {example}: the examples are {names}.")


def plan(device: Device, program: Program, force: bool) -> Changes:
    """What it takes for a device to run a program. This writes nothing, and raises `ToolError` if it cannot be done."""
    _check_syntax(device.target, program)
    files = _files(device, program)
    recorded = set(device.read(RECORD).decode(errors="replace").splitlines()) if device.digest(RECORD) else set()
    # Version 0.1.0 kept no record, so the project's own files are known by their content.
    stock = {digest(path.read_bytes()) for folder in (paths.EXAMPLES, paths.BOARDS) for path in folder.rglob("*.py")}
    stock.add(_DEMO_0_1_0)

    # CircuitPython runs main.py only if there is no code.py, so that counts as replaced too.
    present = {path: found for path in [*files, "main.py"] if (found := device.digest(path))}
    for path, found in present.items():
        same = found == digest(files.get(path, files[device.main]))
        if not (force or same or found in stock or _line(path, found) in recorded):
            raise ToolError(f"The board has a {path} of your own: keep a copy, and add --force to replace it.")

    copies = {path: content for path, content in files.items() if present.get(path) != digest(content)}
    rivals = {rival: module for module in program.modules | program.compiled for rival in _rivals(module, files)}
    removals = [path for rival, module in rivals.items() for path in _in_the_way(device, rival, module, recorded)]
    # A line for what is about to be replaced stays, in case this deploy is cut off.
    outdated = {line for line in recorded if line.partition(" ")[2] in [*copies, *removals]}
    outdated -= {_line(path, found) for path, found in present.items()}
    lines = recorded - outdated | {_line(path, digest(content)) for path, content in copies.items()}
    return Changes(copies, removals, "".join(f"{line}\n" for line in sorted(lines)).encode() if copies else b"")


def warnings(device: Device, example: str) -> list[str]:
    """Why a program that has been deployed may still fail at boot."""
    with contextlib.redirect_stderr(io.StringIO()):  # the deploy has said which encodings it met
        program = find(example)
    platform = "circuitpython" if device.target == library.CIRCUITPYTHON else "micropython"
    found = []
    for name in platforms.lacking(platform, program.requires()):
        if not any(device.digest(folder + name + end) for folder in ("", "lib/") for end in _MODULE_ENDINGS):
            runs = "CircuitPython" if platform == "circuitpython" else "MicroPython"
            found.append(f"{program.name} needs {name}, which {runs} lacks, so it will not run on this board.")
    for name in data_files.named(program, _path_of(example).parent):
        if not device.digest(name):
            found.append(f"{program.name} names {name}, which is not on the board. If it reads that, copy it there.")
    return found


def _line(path: str, sha256: bytes) -> str:
    return f"{sha256.hex()} {path}"


def _check_syntax(target: library.Target, program: Program) -> None:
    """Some Python, such as a `match` statement, is not MicroPython."""
    if compiler := library.compiler_for(target) or compilers.newest():
        for name, content in ({program.name: program.source.encode()} | program.modules).items():
            if error := compilers.syntax_error(compiler, content.decode()):
                raise ToolError(f"The board's Python cannot run {name}, {error}.")


def _files(device: Device, program: Program) -> dict[str, bytes]:
    """The modules, then the program. The board gets a wiring file only if it needs one and has none."""
    if device.main in program.modules:
        raise ToolError(f"{program.name} becomes {device.main} on the board, so rename the {device.main} it imports.")
    files = program.modules | program.compiled
    if "wiring" in program.needs() and not device.digest("wiring.py"):
        if device.board is None:
            raise ToolError("There is no wiring file for this board: copy a wiring.py of your own to it first.")
        files["wiring.py"] = paths.wiring(device.board).read_bytes()
    return files | {device.main: program.source.encode()}


def _rivals(module: str, files: dict[str, bytes]) -> list[str]:
    """What a board would import in place of a module: a folder, source before .mpy, and the root's before lib's."""
    stem = module.rpartition(".")[0]
    rivals = [stem, f"{stem}.py"]
    if module.startswith("lib/"):
        top = stem.split("/")[1]
        rivals += [top, f"{top}.py", f"{top}.mpy"]
    return [rival for rival in rivals if not any(f"{path}/".startswith(f"{rival}/") for path in files)]


def _in_the_way(device: Device, rival: str, module: str, recorded: set[str]) -> list[str]:
    """The paths of a rival, which has to go. It may only if an earlier deploy put it there."""
    is_file = rival.endswith((".py", ".mpy"))
    inside = [rival] * bool(device.digest(rival)) if is_file else device.listing(rival)
    for path in inside:
        found = device.digest(path.rstrip("/"))
        if found and _line(path, found) not in recorded:
            what = rival if is_file else f"folder {rival}"
            raise ToolError(f"The board would import its {what} instead of {module}: rename one of them.")
    return sorted(inside, reverse=True)
