"""Boots the runtime for `ledchips run` or `repl`, with a program's files on it and its platform's rules."""

import importlib.util
import sys
from dataclasses import dataclass, field
from pathlib import Path

from .. import ToolError, data_files, library, paths, platforms, stand_ins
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
            from .probes import Probes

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
        files = {}
        if self.platform == "circuitpython" and self.runtime != "pico":
            files["wiring.py"] = paths.wiring(self.platform).read_bytes()
        for driver in self._drivers():
            files |= {f"lib/{name}": text for name, text in library.driver_files(None, driver).items()}
        if not self.program:
            return files
        files |= self.program.modules | self.program.compiled
        if self.hosted:  # which cannot load CircuitPython's .mpy, and will say that the source is missing
            files = {name: text for name, text in files.items() if not (name.endswith(".mpy") and text[:1] == b"C")}
        else:
            files = data_files.for_flash(self.program, self.path.parent) | files
        for name in stand_ins.YIELDING:  # ours are at the root, where they would come first
            if (own := f"lib/{name}.py") in files:
                files[f"{name}.py"] = files[own]
        for file, content in stand_ins.read(self.path.parent).items():
            files[_ADDITIONS + file if file.removesuffix(".py") in stand_ins.SUPPLIED else file] = content
        return files

    def _drivers(self) -> list[str]:
        """Those that are to be imported as if copied alone. On Linux, a package of that name is another's."""
        wanted = [name for name in library.DRIVERS if not self.program or name in self.program.needs()]
        return [name for name in wanted if self.platform != "linux" or not importlib.util.find_spec(name)]

    def _prepare(self, session: Hosted, files: dict[str, bytes]) -> None:
        board = self.platform != "linux"
        session.run(f"__import__('_program').hold_to({board}, {self.pico})")
        if self.program and board:
            session.run(f"__import__('_program').enter({str(self.path.parent.resolve())!r})")
        own = {Path(file.removeprefix("lib/")).parts[0].removesuffix(".py") for file in files}
        if hiding := sorted(own & sys.stdlib_module_names - platforms.BUILT_IN):
            session.run(f"__import__('_program').make_way({hiding!r})")
        if self.platform == "circuitpython":
            session.limit_to_circuitpython()
