"""Boots the runtime for `ledchips run` or `repl`, with a program's files on it and its platform's rules."""

from dataclasses import dataclass, field
from pathlib import Path

from .. import ToolError, _import_rule, data_files, library, stand_ins
from .._import_rule import Origin
from ..program import Program
from . import start
from .hosted import Hosted
from .rig import Rig
from .session import GuestError, Session

_ADDITIONS = "_own_"  # before the name of a user's stand-in that adds to one of ours


@dataclass(frozen=True)
class Launch:
    runtime: str
    platform: str
    pico: bool  # whether a Pico's limits hold
    firmware: Path | None = None
    program: Program | None = None
    path: Path = Path()  # the program's
    arguments: list[str] = field(default_factory=list)

    @property
    def hosted(self) -> bool:
        return self.runtime in ("micropython", "cpython")

    def boot(self, rig: Rig) -> Session:
        files = self._files()
        session = start(self.runtime, rig, files, firmware=self.firmware)
        session.set_clock()
        if isinstance(session, Hosted):
            self._prepare(session, files)
        else:
            from ._emulator.probes import Probes

            Probes(session)  # type: ignore[arg-type]
        if self.program and (self.hosted or self.arguments):
            session.run(f"__import__('sys').argv[:] = {[str(self.path), *self.arguments]!r}")
        return session

    def extend_stand_ins(self, session: Session) -> None:
        """Run the user's additions to our stand-ins."""
        for file in stand_ins.read(self.path.parent) if self.program and self.hosted else ():
            if (name := file.removesuffix(".py")) in stand_ins.SUPPLIED:
                ours = f"__import__('sys').modules.get({name!r}) or __import__({name!r})"
                try:
                    session.run(f"__import__('_program').extend({ours}, __import__({_ADDITIONS + name!r}))")
                except GuestError as error:
                    raise ToolError(f"{stand_ins.FOLDER}/{file} raised {error.kind}: {error.message}.") from None

    def _files(self) -> dict[str, bytes]:
        needs = self.program.needs() if self.program else set(library.DRIVERS)
        wiring = _import_rule.wiring(self.platform, needs)
        files = {"wiring.py": wiring.read_bytes()} if self.hosted else {}  # `start` gives a board its own
        for name in sorted(needs):
            if _import_rule.origin(name, self.platform, brought=False) is Origin.DRIVER:
                files |= {f"lib/{file}": text for file, text in library.driver_files(None, name).items()}
        if not self.program:
            return files
        if not self.hosted:
            files = data_files.for_flash(self.program, self.path.parent) | files
        files |= self._own_modules(self.program)
        for file, content in stand_ins.read(self.path.parent).items():
            files[_ADDITIONS + file if file.removesuffix(".py") in stand_ins.SUPPLIED else file] = content
        return files

    def _own_modules(self, program: Program) -> dict[str, bytes]:
        files = {}
        for file, content in (program.modules | program.compiled).items():
            name = _module_of(file)
            if self.hosted and _import_rule.origin(name, self.platform, brought=True) is Origin.STAND_IN:
                continue
            if self.hosted and file.endswith(".mpy") and content[:1] == b"C":
                continue  # it cannot load CircuitPython's .mpy, and will say that the source is missing
            files[file] = content
            if name in stand_ins.YIELDING:  # ours are at the root, where they would come before lib
                files[file.removeprefix("lib/")] = content
        return files

    def _prepare(self, session: Hosted, files: dict[str, bytes]) -> None:
        board = self.platform != "linux"
        session.run(f"__import__('_program').hold_to({board}, {self.pico})")
        if self.program and board:
            session.run(f"__import__('_program').enter({str(self.path.parent.resolve())!r})")
        if hiding := sorted(filter(_import_rule.hides_pythons, set(map(_module_of, files)))):
            session.run(f"__import__('_program').make_way({hiding!r})")
        if self.platform == "circuitpython":
            session.limit_to_circuitpython()


def _module_of(file: str) -> str:
    """The name by which a program imports a file, or the package that it is in."""
    return Path(file.removeprefix("lib/")).parts[0].partition(".")[0]
