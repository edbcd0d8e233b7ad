"""A copy of the library without `keep_alive`, `crossfade`, `showing()`, `release()` and `background.play()`.

It is only for weighing, and serves only programs that use no layer and do not import `background`.
"""

import ast
import re
import tempfile
from pathlib import Path

from .. import ToolError, library
from .board import compiled

# What serves only those features: whole modules, and in the core and the effects' machinery, methods and attributes.
_MODULES = "background", "_motion/crossfade", "_motion/keepalive"
_FOLDERS = "_core/", "_motion/"
_METHODS = {"keep_alive", "crossfade", "showing", "release", "_send_again", "note_show", "at_next_show"}
_ATTRIBUTES = {"_keeper", "keepers"}
_IN_HELP = re.compile(r" (crossfade|showing|release)\(\w*\)")


class _Stripper(ast.NodeTransformer):
    """Each of the attributes becomes None, and the compiler then drops the code that depended on it."""

    def __init__(self) -> None:
        self.found: set[str] = set()

    def visit(self, node: ast.AST) -> ast.AST:
        match node:
            case ast.FunctionDef(name=name) if name in _METHODS:
                self.found.add(name)
                return ast.Pass()
            case ast.If(body=[ast.Expr(value=ast.Call(func=ast.Attribute(attr=name)))], orelse=[]) if name in _METHODS:
                return ast.Pass()
            case ast.AnnAssign(target=ast.Attribute(attr=name)) if name in _ATTRIBUTES:
                self.found.add(name)
                return ast.Pass()
            case ast.Attribute(attr=name, ctx=ast.Load()) if name in _ATTRIBUTES:
                return ast.Constant(None)
            case ast.Constant(value=str(text)):
                return ast.Constant(_IN_HELP.sub("", text))
        return self.generic_visit(node)


def files() -> dict[str, bytes]:
    """The files for a Pico's `lib/ledchips`, by name."""
    found = library.files_for(library.PICO)
    stripper = _Stripper()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "module.py")
        for module in library.modules_for(library.PICO):
            if module in _MODULES:
                del found[f"{module}.mpy"]
            elif module.startswith(_FOLDERS):
                path.write_text(ast.unparse(stripper.visit(ast.parse(library.source(module)))), "utf-8")
                found[f"{module}.mpy"] = compiled(path, library.traceback_name(module))
    if missing := (_METHODS | _ATTRIBUTES) - stripper.found:
        raise ToolError(f"The library no longer has {', '.join(sorted(missing))}: bring {__name__} up to date.")
    return found
