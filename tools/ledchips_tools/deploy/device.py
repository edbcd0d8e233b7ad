"""What deployment needs of the place that it copies to."""

from abc import ABC, abstractmethod

from ..library import Target


class Device(ABC):
    """Paths are relative to the root of its file system. A failure is an `OSError`."""

    description: str
    target: Target
    board: str | None  # the wiring file that suits it
    main: str  # the program that it runs at boot

    @abstractmethod
    def digests(self, folder: str, only: tuple[str, ...] = ()) -> dict[str, bytes]:
        """The SHA-256 of each file in a folder, or of just some, by name. A missing folder is empty."""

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
    def remove(self, path: str) -> None: ...

    @abstractmethod
    def space(self) -> tuple[int, int]:
        """The bytes that are free, and the size of the file system."""

    @abstractmethod
    def shadow(self, package: str) -> str | None:
        """Where a copy of the package is that would be imported instead of the one in `lib`."""
