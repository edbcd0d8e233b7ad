"""The library's files for one target: which modules it needs, as source or compiled."""

import ast
import functools
import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from . import ToolError, compilers
from .compilers import compile_file as compile_file
from .paths import LIBRARY

# A module is named by its path in the package, without the suffix: "sn3218", "_core/chip", "effects/__init__".
MODULES = sorted(path.relative_to(LIBRARY).with_suffix("").as_posix() for path in LIBRARY.rglob("*.py"))
PUBLIC = sorted({module.partition("/")[0] for module in MODULES if not module.startswith("_")})
ONLY_ON_LINUX = ("_ports/linux",)  # it is for CPython, so no board gets it
RELEASED = Path(__file__).with_name("deploy") / "released.txt"  # see `released.py`, beside it

# By their number in `sys.implementation._mpy`.
_ARCHITECTURES = "none x86 x64 armv6 armv6m armv7m armv7em armv7emsp armv7emdp xtensa xtensawin rv32imc".split()  # noqa: SIM905
_FIRST_SOUND_RISCV = (1, 26, 1)  # mpy-cross 1.24.1 and 1.25.0 write rv32imc viper code that does not run
# What a deploy leaves out unless it is named. A product is its chip under another name.
_CHIPS = "sn3218", "sn3112", "is31fl3193", "m13551", "products"
DRIVERS = "sn3218", "is31fl3193", "m13551"  # in the folder `drivers`, where each stands alone
_SECOND_NAMES = {"is31fl3218": "sn3218", "sn3193": "is31fl3193", "sn3112-09": "sn3112", "sn3112-12": "sn3112"}


@dataclass(frozen=True)
class Target:
    platform: str  # `sys.platform`, or "circuitpython"
    mpy: int = 0  # `sys.implementation._mpy`, or 0 for a target that takes only source
    processor: str = ""  # as the library names it, where that is known

    @property
    def architecture(self) -> str | None:
        number = self.mpy >> 10 & 15
        return _ARCHITECTURES[number] if 0 < number < len(_ARCHITECTURES) else None

    @property
    def version(self) -> str:
        return f"{self.mpy & 0xFF}.{self.mpy >> 8 & 3}"

    @property
    def runs_native_code(self) -> bool:
        return bool(self.mpy >> 10 & 15) and self.processor != "ESP32C2"  # which loads it, and faults when it runs

    def can_use(self, module: str) -> bool:
        name = module.rpartition("/")[2]
        if module in ONLY_ON_LINUX:
            return False
        if name == "_rp2pio":
            return self.platform == "circuitpython"
        if name == "_pio":
            return self.platform == "rp2"
        if name == "_thumb":
            return self.platform == "rp2" and (self.architecture or "").startswith("arm")
        if name.endswith("_viper") or name == "_bitbang":
            return self.runs_native_code
        return True


PICO = Target("rp2", 4 << 10 | 3 << 8 | 6)
CIRCUITPYTHON = Target("circuitpython")


def names_in(imports: Iterable[str]) -> list[str]:
    """The public modules that a program uses, from the dotted names that it imports. A driver counts as its chip."""
    inside = (name.replace(".drivers.", ".").split(".")[1] for name in imports if name.startswith("ledchips."))
    used = set(map(_module_for, inside))
    return [name for name in PUBLIC if name in used or "*" in used]


@functools.cache
def products() -> list[str]:
    """The names of the classes in `ledchips.products`."""
    classes = (node.name for node in ast.parse(source("products")).body if isinstance(node, ast.ClassDef))
    return [name for name in classes if not name.startswith("_")]


def _module_for(name: str) -> str:
    name = name.lower()
    return "products" if name in map(str.lower, products()) else _SECOND_NAMES.get(name, name)


def driver_for(chip: str) -> str:
    """The name of the driver for a chip, as a user may write it."""
    name = _module_for(chip).replace("sn3112", "sn3218")
    if name not in DRIVERS:
        raise ToolError(f"There is no driver {chip}: choose from SN3218, SN3112, SN3193, IS31FL3193 and M13551.")
    return name


def modules_for(target: Target, names: Iterable[str] = ()) -> list[str]:
    """The modules that a target can use. With names, that is without the chips that none of them needs."""
    wanted = set()
    for name in names:
        if _module_for(name) not in PUBLIC:
            raise ToolError(
                f"There is no {name} in the library: choose from {', '.join(PUBLIC)}, "
                f"or the products {', '.join(products())}."
            )
        wanted.add(_module_for(name))
    left_out = {*_CHIPS, "drivers"} - wanted if wanted else set()  # a chip that is wanted brings its driver
    found: set[str] = set()
    pending = [module for module in MODULES if module.partition("/")[0] not in left_out]
    while pending:
        module = pending.pop()
        if module not in found and target.can_use(module):
            found.add(module)
            pending += needs(module)
            if module.startswith("drivers/"):  # a driver comes whole, however it loads its parts
                pending += driver_modules(target, module.split("/")[1])
    return sorted(found)


def needs(module: str) -> set[str]:
    """The modules that one names in an `import` or a `load()` that can run, and their packages."""
    found = set()
    for path in _paths_in(module):
        found |= {path, f"{path}/__init__", f"{path.rpartition('/')[0]}/__init__"}
    return found & set(MODULES) - {module}


@functools.cache
def _paths_in(module: str) -> tuple[str, ...]:
    return tuple(_imported(ast.parse(source(module)), module.split("/")))


def _imported(node: ast.AST, importer: list[str]) -> Iterator[str]:
    match node:
        case ast.If(test=ast.Name(id="TYPE_CHECKING"), orelse=children):
            pass
        case ast.ImportFrom(level=level, module=module, names=names) if level:
            parts = importer[:-level] + (module.split(".") if module else [])
            yield "/".join(parts)
            yield from ("/".join([*parts, alias.name]) for alias in names)
            return
        case ast.Call(func=ast.Name(id="load"), args=[ast.Constant(value=str(dotted)), *_]):
            yield dotted.removeprefix("ledchips.").replace(".", "/")
            return
        case _:
            children = list(ast.iter_child_nodes(node))  # type: ignore[arg-type]
    for child in children:
        yield from _imported(child, importer)


def source(module: str) -> bytes:
    return (LIBRARY / f"{module}.py").read_bytes()


def compiler_for(target: Target) -> Path | None:
    """The newest `mpy-cross` that writes the target's `.mpy` version, and sound code for its processor."""
    oldest = _FIRST_SOUND_RISCV if target.architecture == "rv32imc" else ()
    for compiler in compilers.installed():
        if compiler.writes == target.version and compiler.release >= oldest:
            return compiler.path
    return None


def files_for(target: Target, names: Iterable[str] = (), compiled: bool = True) -> dict[str, bytes]:
    """The files for a target's `lib/ledchips`, by name. What cannot be compiled goes as source."""
    return _files(target, modules_for(target, names), compiled)


def driver_modules(target: Target | None, driver: str) -> list[str]:
    """Those of a driver's modules that a target can use. With no target, they are all of them."""
    modules = [module for module in MODULES if module.split("/")[:2] == ["drivers", driver]]
    return [module for module in modules if not target or target.can_use(module)]


def driver_files(target: Target | None, driver: str, compiled: bool = True) -> dict[str, bytes]:
    """The files of a driver alone, for a target's `lib`, by name. With no target, they are all of its source."""
    files = _files(target or CIRCUITPYTHON, driver_modules(target, driver), compiled)
    return {name.removeprefix("drivers/"): content for name, content in files.items()}


def traceback_name(module: str) -> str:
    """What a compiled module is called in tracebacks. A board keeps the dotted name anyway, so it takes no more RAM.

    A driver's `.mpy` on a board is known as ours by this name, so its form must never change.
    """
    return f"ledchips/{module}".removesuffix("/__init__").replace("/", ".")


def released_line(module: str, content: bytes) -> str:
    """A module's line in `RELEASED`. The fingerprint is a SHA-256, without the line ends that git adds on Windows."""
    fingerprint = hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()
    return f"{module} {fingerprint}" if module.startswith("drivers/") else module


def _files(target: Target, modules: list[str], compiled: bool) -> dict[str, bytes]:
    compiler = compiler_for(target) if compiled else None
    files = {}
    for module in modules:
        name = traceback_name(module)
        if compiler and (binary := compile_file(compiler, LIBRARY / f"{module}.py", target.architecture, name)):
            files[f"{module}.mpy"] = binary
        else:
            files[f"{module}.py"] = source(module)
    return files
