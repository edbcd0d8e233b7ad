"""What deployment needs of the place that it copies to."""

import hashlib
from abc import ABC, abstractmethod

from ..library import Target


def digest(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()


class Device(ABC):
    """Paths are relative to the root of its file system. A failure is an `OSError`."""

    description: str
    target: Target
    board: str | None  # the wiring file that suits it
    main: str  # the program that it runs at boot

    @abstractmethod
    def listing(self, folder: str) -> list[str]:
        """The paths of a folder, if there is one, and of all that is under it. A folder's path ends in "/"."""

    @abstractmethod
    def digest(self, path: str) -> bytes | None:
        """A file's SHA-256, or None if there is no such file."""

    @abstractmethod
    def read(self, path: str) -> bytes: ...

    @abstractmethod
    def write(self, path: str, content: bytes) -> None: ...

    @abstractmethod
    def make_folder(self, path: str) -> None:
        """With its parents, unless it is there."""

    @abstractmethod
    def rename(self, old: str, new: str) -> None: ...

    @abstractmethod
    def remove(self, path: str) -> None:
        """A file, or an empty folder whose path ends in "/"."""

    @abstractmethod
    def space(self) -> tuple[int, int]:
        """The bytes that are free, and the size of the file system."""

    @abstractmethod
    def shadow(self, package: str) -> str | None:
        """Where a copy of the package is that would be imported instead of the one in `lib`."""
