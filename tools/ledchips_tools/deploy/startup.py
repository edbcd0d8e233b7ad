"""The program that a device runs at boot: the files that go with it, and whose files they would replace."""

from pathlib import Path

from .. import ToolError, compilers, data_files, library, paths, platforms
from ..program import Program, read
from .device import Device, digest
from .ownership import RECORD as RECORD
from .ownership import Changes, Survey

_DEMO_0_1_0 = bytes.fromhex("f5625e73429da3481a2d1a5b321e5c45794e5c1fade358c6bf807fb54665af42")  # it has changed since
_MODULE_ENDINGS = ".py", ".mpy", "/__init__.py", "/__init__.mpy"


def find(example: str) -> Program:
    return read(path_of(example))


def path_of(example: str) -> Path:
    for path in (Path(example), paths.EXAMPLES / f"{example.removesuffix('.py')}.py"):
        if path.is_file():
            return path
    names = ", ".join(path.stem for path in sorted(paths.EXAMPLES.glob("*.py")))
    raise ToolError(f"There is no example or file {example}: the examples are {names}.")


def plan(device: Device, program: Program, force: bool) -> Changes:
    """What it takes for a device to run a program. This writes nothing, and raises `ToolError` if it cannot be done."""
    survey = Survey(device)
    return survey.approved(changes_for(survey, program), force)


def changes_for(survey: Survey, program: Program) -> Changes:
    """As `plan`, but not yet approved, so that other changes can join these."""
    device = survey.device
    _check_syntax(device.target, program)
    files = _files(device, program)
    # Version 0.1.0 kept no record, so the project's own files are known by their content.
    stock = {digest(path.read_bytes()) for folder in (paths.EXAMPLES, paths.BOARDS) for path in folder.rglob("*.py")}
    stock.add(_DEMO_0_1_0)

    changes = Changes({path: content for path, content in files.items() if survey.digest(path) != digest(content)})
    # CircuitPython runs main.py only if there is no code.py, so that counts as replaced too.
    for path, content in ({"main.py": files[device.main]} | files).items():
        if survey.digest(path) not in {None, digest(content), *stock} and not survey.is_ours(path):
            changes.theirs.append(path)
    rivals = {rival: module for module in program.modules | program.compiled for rival in _rivals(module, files)}
    for rival, module in rivals.items():
        changes += Changes(removals=survey.in_the_way(rival, module))
    return changes


def warnings(device: Device, example: str) -> list[str]:
    """Why a program that has been deployed may still fail at boot."""
    return warnings_for(device, find(example), path_of(example).parent)


def warnings_for(device: Device, program: Program, folder: Path) -> list[str]:
    """As `warnings`, for a program that was read before the deploy, and may have been edited since."""
    platform = "circuitpython" if device.target == library.CIRCUITPYTHON else "micropython"
    found = []
    for name in platforms.lacking(platform, program.requires()):
        if not _has_module(device, name):
            runs = "CircuitPython" if platform == "circuitpython" else "MicroPython"
            found.append(f"{program.name} needs {name}, which {runs} lacks, so it will not run on this board.")
    for name in data_files.named(program, folder):
        if not device.digest(name):
            found.append(f"{program.name} names {name}, which is not on the board. If it reads that, copy it there.")
    return found


def _has_module(device: Device, name: str) -> bool:
    return any(device.digest(folder + name + end) for folder in ("", "lib/") for end in _MODULE_ENDINGS)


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
    if "wiring" in program.needs() and not _has_module(device, "wiring"):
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
