"""A user's program, read in one way for both `ledchips run` and `ledchips deploy`."""

import ast
import contextlib
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from . import ToolError, compilers, platforms, typography
from .encoding import read_source

_IMPORT_OR_USE = re.compile(r"\b(?:from[ \t]+[\w.]+[ \t]+)?import\b[ \t]*(?:\([^)]*\)|[^\r\n;]*)|\bledchips\.\w+")
_CATCHES_IMPORT_ERROR = re.compile(r"ImportError|ModuleNotFoundError|^$")


@dataclass(frozen=True)
class Program:
    name: str
    source: str
    modules: dict[str, bytes]  # those that it imports from beside it and from lib/, by relative path, as UTF-8
    compiled: dict[str, bytes] = field(default_factory=dict)  # likewise, those that are there only as .mpy

    def imports(self) -> set[str]:
        """What it and its modules import."""
        return imports(self.source).union(*(imports(text.decode()) for text in self.modules.values()))

    def needs(self) -> set[str]:
        """The packages that it imports and does not bring along."""
        return self._not_brought(self.imports())

    def requires(self) -> set[str]:
        """Of those, the ones that it cannot start without: not under an `if`, nor in a `try` that allows for them."""
        return self._not_brought(name for source in self.sources() for name in _required(outline(source)))

    def platform(self) -> str:
        """What it is written for. A module that serves several, as a driver may, counts only if nothing else tells."""
        return platforms.evident(self.requires() | self._not_brought(imports(self.source))) or platforms.of(
            self.needs()
        )

    def sources(self) -> list[str]:
        return [self.source, *(text.decode() for text in self.modules.values())]

    def names(self) -> set[str]:
        """The names and attributes that it and its modules use."""
        return set().union(*map(names, self.sources()))

    def _not_brought(self, imported: Iterable[str]) -> set[str]:
        own = {re.split("[/.]", path.removeprefix("lib/"))[0] for path in self.modules | self.compiled}
        return {name.partition(".")[0] for name in imported} - own


def read(path: Path) -> Program:
    """A program and its modules. `ToolError` for an encoding that cannot be told, or a mistake in the text."""
    source, folder = checked(path), path.parent
    roots = [folder, folder / "lib"]  # in the order in which a board looks
    modules: dict[str, bytes] = {}
    compiled: dict[str, bytes] = {}
    pending = imports(source)
    while pending:
        name = pending.pop()
        root = next((root for root in roots if _files_behind(name, root)), folder)
        for file in _files_behind(name, root):
            key, relative = file.relative_to(folder).as_posix(), file.relative_to(root)
            if key in modules or key in compiled or file == path or not _is_own_module(relative):
                continue
            if file.suffix == ".mpy":
                compiled[key] = file.read_bytes()
                pending |= _named_in(compiled[key], roots[1:])
            else:
                modules[key] = checked(file).encode()
                pending |= imports(modules[key].decode(), relative.parent.parts)
    return Program(path.name, source, dict(sorted(modules.items())), dict(sorted(compiled.items())))


def imports(source: str, package: tuple[str, ...] = ()) -> set[str]:
    """Every module that a file of `package` imports, and every `module.name` that it takes from one."""
    found: set[str] = set()
    bound, attributes = {"ledchips": "ledchips"}, []
    for node in ast.walk(outline(source)):
        match node:
            case ast.Import(names=names):
                found |= {alias.name for alias in names}
                bound |= {alias.asname or alias.name: alias.name for alias in names}
            case ast.ImportFrom(module=module, names=names, level=level) if level <= len(package):
                parents = package[: len(package) - level + 1] if level else ()
                base = ".".join([*parents, module] if module else parents)
                found |= {base, *(f"{base}.{alias.name}" for alias in names)}
            case ast.Attribute(value=ast.Name(id=name), attr=attribute):
                attributes.append((name, attribute))
    return found | {f"{bound[name]}.{attribute}" for name, attribute in attributes if name in bound}


def names(source: str) -> set[str]:
    """Every name that some code reads or imports, attributes included."""
    found = set()
    for node in ast.walk(outline(source)):
        match node:
            case ast.Name(id=name) | ast.Attribute(attr=name) | ast.alias(name=name):
                found.add(name)
    return found


def outline(source: str) -> ast.Module:
    """The syntax tree. Of a file that only MicroPython can parse, it has just the imports."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        with contextlib.suppress(SyntaxError):
            return ast.parse(source)
    statements = []
    for text in _IMPORT_OR_USE.findall(source):
        with contextlib.suppress(SyntaxError):
            statements += ast.parse(text).body
    return ast.Module(statements, [])


def _files_behind(name: str, folder: Path) -> list[Path]:
    """The files in a folder that importing a dotted name may run. A package counts whole."""
    for part in name.split("."):
        if any((folder / part / f"__init__{suffix}").is_file() for suffix in (".py", ".mpy")):
            compiled = (file for file in (folder / part).rglob("*.mpy") if not file.with_suffix(".py").exists())
            return [*(folder / part).rglob("*.py"), *compiled]
        for file in (folder / f"{part}.py", folder / f"{part}.mpy"):
            if file.is_file():
                return [file]
        folder /= part
    return []


def _named_in(compiled: bytes, roots: list[Path]) -> set[str]:
    """The modules of these folders whose names an .mpy holds, and so may import."""
    there = {entry.stem for root in roots for entry in root.glob("*") if entry.stem.isidentifier()}
    dotted = (re.findall(rb"(%s(?:\.\w+)*)\0" % re.escape(name.encode()), compiled) for name in there)
    return {name.decode() for found in dotted for name in found}


def _required(node: ast.AST) -> Iterator[str]:
    """The modules that some code imports whatever happens."""
    match node:
        case ast.Import(names=names):
            yield from (alias.name for alias in names)
        case ast.ImportFrom(module=str(module), level=0):
            yield module
        case ast.If(test=test) if "__name__" not in ast.unparse(test):
            pass
        case ast.Try(handlers=handlers) if any(map(_allows_for_imports, handlers)):
            pass
        case _:
            for child in ast.iter_child_nodes(node):
                yield from _required(child)


def _allows_for_imports(handler: ast.ExceptHandler) -> bool:
    return bool(_CATCHES_IMPORT_ERROR.search(ast.unparse(handler.type) if handler.type else ""))


def _is_own_module(relative: Path) -> bool:
    """Not an editor's stray file, nor a copy of the library, which the tools supply."""
    return all(part.isidentifier() and part != "ledchips" for part in relative.with_suffix("").parts)


def checked(path: Path) -> str:
    """A file's text, unless it has a web page's typography, or both this Python and MicroPython refuse it."""
    source = read_source(path)
    if mistake := typography.mistake(source):
        raise ToolError(f"{path}, {mistake}")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            compile(source, path.name, "exec", dont_inherit=True)
    except SyntaxError as error:
        compiler = compilers.newest()
        if not compiler or compilers.syntax_error(compiler, source):
            raise ToolError(f"{path}, line {error.lineno}: {type(error).__name__}: {error.msg}.") from None
    return source
