"""Whose a file on a device is. Outside the library's folder, it is ours only if a release or a deploy wrote it."""

import functools
import posixpath
from dataclasses import dataclass, field, replace

from .. import ToolError
from . import released
from .device import Device, digest

# The programs and modules that deploys have put on the device: a line has a file's SHA-256 in hex, a space
# and its path. A file that has been edited since is no longer the one in its line, and is the user's.
RECORD = "lib/ledchips/.programs"
RECORD_WITHOUT_LIBRARY = "lib/.ledchips.programs"  # a board would import the folder, with nothing in it


@dataclass
class Changes:
    copies: dict[str, bytes] = field(default_factory=dict)
    removals: list[str] = field(default_factory=list)  # a folder comes after what it holds
    record: bytes = b""  # of the programs, to be written before the copies; `Survey.approved` fills it in
    theirs: list[str] = field(default_factory=list)  # the user's files that these would replace

    def __add__(self, other: "Changes") -> "Changes":
        removals = list(dict.fromkeys(self.removals + other.removals))
        return Changes(self.copies | other.copies, removals, theirs=self.theirs + other.theirs)


def is_litter(path: str) -> bool:
    """What macOS, or a PC's Python, leaves in a folder. It blocks nothing, and goes only when its folder does."""
    name = posixpath.basename(path)
    return name.startswith("._") or name == ".DS_Store" or "/__pycache__/" in path


def hidden(module: str, rival: str) -> ToolError:
    return ToolError(f"The board would import its {rival} instead of {module}: rename one of them.")


class Survey:
    """A device as it is before a deploy. This writes nothing."""

    def __init__(self, device: Device) -> None:
        self.device = device
        self.digest = functools.cache(device.digest)
        places = filter(self.digest, (RECORD, RECORD_WITHOUT_LIBRARY))
        self.records = {place: device.read(place) for place in places}
        self._lines = {line for text in self.records.values() for line in text.decode(errors="replace").splitlines()}

    def is_ours(self, path: str) -> bool:
        return _line(path, self.digest(path)) in self._lines or self.is_released(path)

    def is_released(self, path: str) -> bool:
        """Whether a file in `lib`, or at the root, is a driver's as we gave it out."""
        module, suffix = _as_driver(path)
        return module in released.MODULES and released.holds(module, suffix, self.device.read(path))

    def files_of(self, name: str) -> list[str]:
        """The paths of a module's file, or of a folder and all that is in it, each before its own folder."""
        if name.endswith((".py", ".mpy")):
            return [name] if self.digest(name) else []
        return sorted(self.device.listing(name), reverse=True)

    def in_the_way(self, rival: str, module: str) -> list[str]:
        """The paths of what a board would import instead of a module. They have to go, and may only if all are ours."""
        paths = self.files_of(rival)
        if not all(map(self.is_ours, real_files(paths))):
            raise hidden(module, rival if paths == [rival] else f"folder {rival}")
        return paths

    def approved(self, changes: Changes, force: bool) -> Changes:
        """The changes with their record. It raises `ToolError` if they would replace the user's files unasked."""
        if changes.theirs and not force:
            *others, last = sorted(changes.theirs)
            files, them = (f"{', '.join(others)} and {last}", "them") if others else (last, "it")
            raise ToolError(f"The board has a {files} of your own: keep a copy, and add --force to replace {them}.")
        return replace(changes, record=self._record_after(changes))

    def _record_after(self, changes: Changes) -> bytes:
        """A line for what is about to be replaced stays, in case the deploy is cut off."""
        touched = {*changes.copies, *changes.removals}
        lines = {line for line in self._lines if line.partition(" ")[2] not in touched}
        lines |= self._lines & {_line(path, self.digest(path)) for path in changes.copies}
        for path, content in changes.copies.items():
            if not released.holds(*_as_driver(path), content):
                lines.add(_line(path, digest(content)))
        return "".join(f"{line}\n" for line in sorted(lines)).encode()


def real_files(paths: list[str]) -> list[str]:
    return [path for path in paths if not (path.endswith("/") or is_litter(path))]


def _as_driver(path: str) -> tuple[str, str]:
    """The module that a file would be if it were a driver's, and its suffix."""
    return posixpath.splitext("drivers/" + path.removeprefix("lib/"))


def _line(path: str, sha256: bytes | None) -> str:
    return f"{(sha256 or b'').hex()} {path}"
