"""The library's files for one target: which modules it needs, as source or compiled."""

import ast
import importlib.util
import os
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from . import ToolError
from .paths import LIBRARY

MODULES = sorted(path.stem for path in LIBRARY.glob("*.py"))

# By their number in `sys.implementation._mpy`.
_ARCHITECTURES = "none x86 x64 armv6 armv6m armv7m armv7em armv7emsp armv7emdp xtensa xtensawin rv32imc".split()  # noqa: SIM905
_SECOND_NAMES = {"is31fl3218": "sn3218", "sn3193": "is31fl3193", "sn3112-09": "sn3112", "sn3112-12": "sn3112"}


@dataclass(frozen=True)
class Target:
    platform: str  # `sys.platform`, or "circuitpython"
    mpy: int = 0  # `sys.implementation._mpy`, or 0 for a target that takes only source

    @property
    def architecture(self) -> str | None:
        number = self.mpy >> 10 & 15
        return _ARCHITECTURES[number] if 0 < number < len(_ARCHITECTURES) else None

    @property
    def version(self) -> str:
        return f"{self.mpy & 0xFF}.{self.mpy >> 8 & 3}"

    def can_use(self, module: str) -> bool:
        if module == "_wire_rp2pio":
            return self.platform == "circuitpython"
        if module == "_wire_pio":
            return self.platform == "rp2"
        if module == "_wire_thumb":
            return self.platform == "rp2" and (self.architecture or "").startswith("arm")
        if module.endswith("_viper") or module == "_bitbang":
            return bool(self.mpy >> 10 & 15)
        return True


PICO = Target("rp2", 4 << 10 | 3 << 8 | 6)
CIRCUITPYTHON = Target("circuitpython")


def modules_for(target: Target, names: Iterable[str] = ()) -> list[str]:
    """The modules behind some chips and optional modules, or with no names, the whole library."""
    wanted = [_SECOND_NAMES.get(name.lower(), name.lower()) for name in names]
    public = [module for module in MODULES if not module.startswith("_")]
    if unknown := [name for name in wanted if name not in public]:
        raise ToolError(f"There is no {unknown[0]} in the library: choose from {', '.join(public)}.")
    found: set[str] = set()
    pending = ["__init__", "gamma", *(wanted or MODULES)]
    while pending:
        module = pending.pop()
        if module not in found and module in MODULES and target.can_use(module):
            found.add(module)
            pending += _needs(ast.parse(source(module)))
    return sorted(found)


def _needs(node: ast.AST) -> Iterator[str]:
    """The package's modules that some code imports or loads."""
    match node:
        case ast.If(test=ast.Name(id="TYPE_CHECKING")):
            return
        case ast.ImportFrom(level=1, module=str(module)):
            yield module
        case ast.Call(func=ast.Name(id="load" | "kernels"), args=[ast.Constant(value=str(name))]):
            yield from (name, name + "_viper")
        case ast.Call(func=ast.Name(id="load"), args=[ast.BinOp(left=ast.Constant(value=str(prefix)))]):
            yield from (module for module in MODULES if module.startswith(prefix))
    for child in ast.iter_child_nodes(node):
        yield from _needs(child)


def source(module: str) -> bytes:
    return (LIBRARY / f"{module}.py").read_bytes()


def compiler_for(target: Target) -> Path | None:
    """An `mpy-cross` that writes the target's `.mpy` version. Its package carries older ones too."""
    package = importlib.util.find_spec("mpy_cross")
    if not (target.mpy and package and package.origin):
        return None
    folder = Path(package.origin).parent
    for compiler in [*folder.glob("mpy-cross*"), *sorted(folder.glob("archive/*/mpy-cross*"), reverse=True)]:
        try:
            if not os.access(compiler, os.X_OK):  # its package ships them so, and sets the bit on first use
                compiler.chmod(0o755)
            banner = subprocess.run([compiler, "--version"], capture_output=True, text=True).stdout
        except OSError:
            continue
        if banner.rstrip().endswith(f"mpy v{target.version}"):
            return compiler
    return None


def compile_file(compiler: Path, path: Path, architecture: str | None) -> bytes | None:
    """A file's `.mpy`, or None if this compiler cannot make it for that architecture."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "out.mpy")
        march = [f"-march={architecture}"] if architecture else []
        subprocess.run([str(compiler), *march, "-s", path.name, "-o", str(output), str(path)], capture_output=True)
        return output.read_bytes() if output.exists() else None


def files_for(target: Target, names: Iterable[str] = (), compiled: bool = True) -> dict[str, bytes]:
    """The files for a target's `lib/ledchips`, by name. What cannot be compiled goes as source."""
    compiler = compiler_for(target) if compiled else None
    files = {}
    for module in modules_for(target, names):
        if compiler and (binary := compile_file(compiler, LIBRARY / f"{module}.py", target.architecture)):
            files[f"{module}.mpy"] = binary
        else:
            files[f"{module}.py"] = source(module)
    return files


def imports(script: bytes | str) -> set[str]:
    """What a script imports: every module, and every `module.name`."""
    found = set()
    try:
        tree = ast.parse(script)
    except (SyntaxError, ValueError):
        return set()  # the interpreter will say so, in its own words
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module:
            found |= {node.module} | {f"{node.module}.{alias.name}" for alias in node.names}
    return found
