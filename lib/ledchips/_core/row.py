"""What chips and views share: they are rows of values, indexed like a list of fixed length."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any, TypeVar

    from ..pixels import Pixels

    _Self = TypeVar("_Self")


def load(name: str) -> "Any":
    """Import a module of this package. Slow paths and messages wait in such modules until needed."""
    return __import__("ledchips." + name, None, None, (name,))


class Row:
    """A row of levels, kept in `buf`."""

    buf: "Any"
    auto_write: bool
    _size: int
    _live: bool
    _layout: "Any" = "RGB"
    _pixels: "Pixels | None" = None

    if TYPE_CHECKING:

        def show(self) -> None: ...
        def deinit(self) -> None: ...

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> "Iterator[Any]":
        return iter(self.buf)

    def __getitem__(self, index: "int | slice") -> "Any":
        if type(index) is int and -self._size <= index < self._size:
            return self.buf[index]
        return load("_core.checks").read(self, index)

    def __setitem__(self, index: "int | slice", value: "Any") -> None:
        if type(index) is int is type(value) and -self._size <= index < self._size and not value >> 8 and self._live:
            self.buf[index] = value
        else:
            load("_core.checks").write(self, index, value)
        if self.auto_write:
            self.show()

    def fill(self, value: "Any") -> None:
        """Set the whole row to one value."""
        self._check()
        self._fill(value if type(value) is int and not value >> 8 else load("_core.checks").level(value))
        if self.auto_write:
            self.show()

    @property
    def pixels(self) -> "Pixels":
        """The channels in threes, as colours in the chip's natural order."""
        if self._pixels is None:
            self._pixels = load("pixels").Pixels(self, self._layout)
        return self._pixels

    def __enter__(self: "_Self") -> "_Self":
        return self

    def __exit__(self, type: object, value: object, error: object) -> None:
        self.deinit()

    def _check(self) -> None:
        if not self._live:
            raise ValueError("%s was used after deinit(): make a new one" % type(self).__name__)

    def _fill(self, value: int) -> None:
        buf = self.buf
        for i in range(self._size):
            buf[i] = value
