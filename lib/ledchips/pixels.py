"""Channels, in threes, as colours."""

from micropython import const

from ._core.checks import rounded, whole
from ._core.layout import Layout, layout_of, pick
from ._core.rgb import packed
from ._core.view import View
from ._ports import NO_NATIVE_CODE

try:
    from ._kernels.runs_viper import copy, paint
except NO_NATIVE_CODE:
    from ._kernels.runs import copy, paint

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Sequence
    from typing import SupportsIndex, overload

    from ._core.checks import Unchecked
    from ._types import RGB, Color, ColorOrder, HasRGBBytes, Level, Levels, Readable

_ALL = const(256)  # what `copy` keeps, in 256ths
_PALETTE_BYTES = const(3 * 256)
_BYTE_STRINGS = bytes, bytearray
_type, _int, _tuple, _len = type, int, tuple, len  # each is found 7 us sooner than a built-in is

# `frames.paintable`, once it is needed. To import it at every call would allocate.
paintable: "Callable[[Readable, Readable, int], Readable] | None" = None


class Pixels(View):
    """A colour is `(r, g, b)`, `0xRRGGBB`, `"#rrggbb"` or a name. It reads back as a tuple.

    `layout` is the colour order of consecutive channels, such as "GRB", or a sequence of
    `(r, g, b)` channel numbers, one for each pixel.
    """

    _holds_colors = True

    def __init__(self, chip: "Levels", layout: "ColorOrder" = "RGB") -> None:
        super().__init__(layout if isinstance(layout, Layout) else _arrange(chip, layout))
        self._scratch = bytearray(self._size)  # a plane, for `rotate`
        # Where the pixels are evenly spaced on one chip, `__setitem__` finds their channels itself.
        reds, greens, blues = self._layout.planes
        self._chip, _, _, self._red_at, self._step, _ = reds[0]
        self._green_at, self._blue_at = greens[0][3], blues[0][3]
        even = len(self._layout.runs) == 3 and len(self._chips) == 1 and self._step == greens[0][4] == blues[0][4]
        self._evenly_spaced = self._size if even else 0

    def __iter__(self) -> "Iterator[RGB]":
        return map(self.__getitem__, range(self._size))

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, index: SupportsIndex) -> RGB: ...
        @overload
        def __getitem__(self, index: slice) -> list[RGB]: ...

    def __getitem__(self, index: "SupportsIndex | slice") -> "RGB | list[RGB]":
        if _type(index) is not _int or not -self._size <= index < self._size:  # type: ignore[operator]
            from ._core.indexing import read

            return read(self, index)
        value = self._layout[index % self._size]  # type: ignore[operator]
        return value >> 16, (value >> 8) & 0xFF, value & 0xFF

    if TYPE_CHECKING:

        @overload
        def __setitem__(self, index: SupportsIndex, color: Color) -> None: ...
        @overload
        def __setitem__(self, index: slice, color: int | str | HasRGBBytes | Iterable[Color | Level]) -> None: ...

    def __setitem__(self, index: "Unchecked", color: "Unchecked") -> None:
        # An int or a tuple of ints is stored inline, and tested in one chain, which keeps this as fast as `neopixel`.
        # With an eighth local or a `try`, MicroPython would put the call on the heap.
        chip = self._chip
        r: Unchecked = None
        g = b = r
        if _type(color) is _tuple and _len(color) == 3:
            r, g, b = color
        elif _type(color) is _int:
            r = color >> 16
            g = (color >> 8) & 0xFF
            b = color & 0xFF
        if (
            _type(index) is _int is _type(r) is _type(g) is _type(b)
            and 0 <= index < self._evenly_spaced
            and chip._live
            and not (r | g | b) >> 8
        ):
            index *= self._step
            chip.buf[index + self._red_at] = r
            chip.buf[index + self._green_at] = g
            chip.buf[index + self._blue_at] = b
            if chip.auto_write:
                chip.show()
        else:
            self._store(index, color)

    def fill(self, color: "Color") -> None:
        """Set every pixel to one colour."""
        self._check()
        self._layout.fill(packed(color))
        self._written()

    def segment(self, start: int, stop: int, *, reverse: bool = False) -> "Pixels":
        """The pixels from `start` up to `stop`, as a row of their own. With `reverse`, the last comes first."""
        from ._core.arranging import segment

        self._check()
        return Pixels(self._chip, segment(self._layout, start, stop, reverse))  # type: ignore[arg-type]

    def rotate(self, n: int = 1) -> None:
        """Move every pixel `n` places towards the end. Those that pass it come round to the start."""
        self._check()
        places = n if _type(n) is _int else whole("n", n, -0x3FFFFFFF, 0x3FFFFFFF)
        size, scratch = self._size, self._scratch
        for plane in self._layout.planes:
            for chip, _, position, at, step, count in plane:
                copy(position, at, count, scratch, chip.buf, 1, step, _ALL)
            for chip, _, position, at, step, count in plane:
                first = (position - places) % size
                before_the_end = size - first if size - first < count else count
                copy(at, first, before_the_end, chip.buf, scratch, step, 1, _ALL)
                copy(at + before_the_end * step, 0, count - before_the_end, chip.buf, scratch, step, 1, _ALL)
        self._written()

    def dim(self, amount: "Level") -> None:
        """Move every pixel towards black: 0 changes nothing, and 255 is black. Any other gets there in the end."""
        self._check()
        keep = _ALL - rounded("amount", amount, 0, 255)
        for chip, _, _, at, step, count in self._layout.runs:
            copy(at, at, count, chip.buf, chip.buf, step, step, keep)
        self._written()

    def gradient(self, *colors: "Color") -> None:
        """Blend through evenly spaced colours. The first pixel gets the first exactly, and the last the last."""
        from ._core.gradient import draw

        self._check()
        draw(self._layout, colors, self._scratch)
        self._written()

    def paint(self, palette: "Readable", indexes: "Readable") -> None:
        """Give pixel `i` entry `indexes[i]` of a `color.palette`. `indexes` is a buffer of one byte a pixel."""
        self._check()
        global paintable
        usual = isinstance(palette, _BYTE_STRINGS) and isinstance(indexes, _BYTE_STRINGS)
        if not usual or _len(palette) != _PALETTE_BYTES or _len(indexes) < self._size:
            if not paintable:
                from ._core.frames import paintable
            indexes = paintable(palette, indexes, self._size)  # type: ignore[misc]
        for chip, shift, position, at, step, count in self._layout.runs:
            paint(at, count, chip.buf, step, indexes, position, palette, 2 - shift // 8)
        self._written()

    def write(self) -> None:
        """`show()`, as MicroPython's `neopixel` names it."""
        self.show()

    @property
    def n(self) -> int:
        """`len()`, as `neopixel` names it."""
        return self._size

    @property
    def pixels(self) -> "Pixels":
        """These pixels, so that any row can stand for its own. Assigning a colour fills them."""
        return self

    @pixels.setter
    def pixels(self, color: "Color") -> None:
        self.fill(color)

    def _store(self, index: "Unchecked", color: "Unchecked") -> None:
        self._check()
        if _type(index) is _int and -self._size <= index < self._size:
            self._layout[index % self._size] = packed(color)
        else:
            from ._core.frames import assign

            assign(self._layout, index, color)
        self._written()


def _arrange(row: "Levels", order: "ColorOrder") -> Layout:
    """The layout of pixels on a row of levels."""
    channels = layout_of(row)
    size = channels.size
    numbers: Sequence[Sequence[int]]
    if len(channels.planes) == 1 and size >= 3 and isinstance(order, str) and sorted(order.upper()) == ["B", "G", "R"]:
        numbers = [range(order.upper().index(color), size - size % 3, 3) for color in "RGB"]
    else:
        from ._core.arranging import listed

        numbers = listed(channels, order)
    planes = [pick(channels.runs, numbers[part], 16 - 8 * part) for part in range(3)]
    return Layout(channels.chips, len(numbers[0]), planes)
