"""A user's program, read in one way for both `ledchips run` and `ledchips deploy`."""

import ast
import contextlib
import re
import warnings
from dataclasses import dataclass
from pathlib import Path

from . import ToolError, compilers, typography
from .encoding import read_source

_IMPORT_OR_USE = re.compile(r"\b(?:from[ \t]+[\w.]+[ \t]+)?import\b[ \t]*(?:\([^)]*\)|[^\r\n;]*)|\bledchips\.\w+")


@dataclass(frozen=True)
class Program:
    name: str
    source: str
    modules: dict[str, bytes]  # those beside it that it imports, by relative path, as UTF-8

    def imports(self) -> set[str]:
        """What it and its modules import."""
        return imports(self.source).union(*(imports(text.decode()) for text in self.modules.values()))

    def needs(self) -> set[str]:
        """The packages that it imports and does not bring along."""
        own = {re.split("[/.]", path)[0] for path in self.modules}
        return {name.partition(".")[0] for name in self.imports()} - own

    def sources(self) -> list[str]:
        return [self.source, *(text.decode() for text in self.modules.values())]

    def names(self) -> set[str]:
        """The names and attributes that it and its modules use."""
        return set().union(*map(names, self.sources()))


def read(path: Path) -> Program:
    """A program and its modules. `ToolError` for an encoding that cannot be told, or a mistake in the text."""
    source, folder = _checked(path), path.parent
    modules: dict[str, bytes] = {}
    pending = imports(source)
    while pending:
        for file in _files_behind(pending.pop(), folder):
            relative = file.relative_to(folder)
            if relative.as_posix() not in modules and file != path and _is_own_module(relative):
                text = _checked(file)
                modules[relative.as_posix()] = text.encode()
                pending |= imports(text, relative.parent.parts)
    return Program(path.name, source, dict(sorted(modules.items())))


def imports(source: str, package: tuple[str, ...] = ()) -> set[str]:
    """Every module that a file of `package` imports, and every `module.name` that it takes from one."""
    found: set[str] = set()
    bound, attributes = {"ledchips": "ledchips"}, []
    for node in ast.walk(_outline(source)):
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
    for node in ast.walk(_outline(source)):
        match node:
            case ast.Name(id=name) | ast.Attribute(attr=name) | ast.alias(name=name):
                found.add(name)
    return found


def _outline(source: str) -> ast.Module:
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
        if (folder / part / "__init__.py").is_file():
            return list((folder / part).rglob("*.py"))
        if (folder / f"{part}.py").is_file():
            return [folder / f"{part}.py"]
        folder /= part
    return []


def _is_own_module(relative: Path) -> bool:
    """Not an editor's stray file, nor a copy of the library, which the tools supply."""
    return all(part.isidentifier() and part != "ledchips" for part in relative.with_suffix("").parts)


def _checked(path: Path) -> str:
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
