"""Channels, in threes, as colours."""

from array import array

from ._core import load
from ._core.checks import BYTE_STRINGS, locate, read, rounded, take, type_name, whole, within
from ._core.colors import SMALL_INTS, color_order, from_bytes, mix, rgb
from ._core.layout import Layout, layout_of, pick, positions
from ._core.row import HELP
from ._core.view import View
from ._ports import NO_NATIVE_CODE, const

try:
    from ._kernels.row_viper import copy, fill, gradient, paint
except NO_NATIVE_CODE:
    from ._kernels.row import copy, fill, gradient, paint

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence
    from typing import SupportsIndex, overload

    from ._core.checks import Unchecked
    from ._core.row import Row
    from ._types import RGB, Color, ColorOrder, HasRGBBytes, Level, Levels, Readable, Value

_ALL = const(256)  # what `copy` keeps, in 256ths
_PALETTE_BYTES = const(3 * 256)
_OTHER_BUFFERS = memoryview, array
_EMPTY = bytearray()
_type, _int, _tuple, _len = type, int, tuple, len  # each is found 7 us sooner than a built-in, once a pixel


def _check_room(size: int) -> None:
    if size < 3:
        raise ValueError("one LED takes a level, and a colour 3 channels. This row has %d: give it a level" % size)


def _arrange(row: "Levels", order: "ColorOrder") -> Layout:
    """The layout of pixels on a row of levels."""
    channels = layout_of(row)
    size = channels.size
    if row._holds_colors:
        raise TypeError("Pixels takes a chip, a Group or Channels, not Pixels")
    numbers: list[Unchecked] = [[], [], []]  # the red channels, the green and the blue
    if not isinstance(order, str):
        for pixel in take("layout", order, 1, size, None):
            for part, number in enumerate(take("a pixel", pixel, 3, 3, None)):
                numbers[part].append(whole("a layout's channel", number, 0, size - 1))
    else:
        order = color_order("layout", order)
        _check_room(size)
        numbers = [range(order.index(color), size - size % 3, 3) for color in "RGB"]
    spans = channels.spans
    planes = pick(spans, numbers[0], 16), pick(spans, numbers[1], 8), pick(spans, numbers[2], 0)
    return Layout(len(numbers[0]), planes)


def _is_bytes(data: object) -> bool:
    """Whether this is a buffer whose items are single bytes. It allocates nothing to say yes."""
    if isinstance(data, BYTE_STRINGS):
        return True
    if not isinstance(data, _OTHER_BUFFERS):
        return False
    try:
        _ = data == _EMPTY
    except NotImplementedError:  # a board may have no `itemsize`, but refuses to compare items of two sizes
        return False
    return getattr(data, "itemsize", 1) == 1


def _check_palette(palette: "Readable") -> None:
    if not _is_bytes(palette) or len(palette) != _PALETTE_BYTES:
        raise ValueError("palette must be 768 bytes, as color.palette() makes them")


class Pixels(View):
    """A colour is `(r, g, b)`, `0xRRGGBB`, `"#rrggbb"` or a name. It reads back as a tuple.

    `layout` is the colour order of consecutive channels, such as "GRB", or a sequence of
    `(r, g, b)` channel numbers, one for each pixel.
    """

    _help = HELP
    _holds_colors = True

    def __init__(self, chip: "Levels", layout: "ColorOrder" = "RGB") -> None:
        super().__init__(layout if isinstance(layout, Layout) else _arrange(chip, layout))
        self._scratch = bytearray(self._size)  # a plane
        # Where the pixels are evenly spaced on one chip, `__setitem__` finds their channels itself.
        reds, greens, blues = self._layout.planes
        self._chip, _, _, self._red_at, self._step, _ = reds[0]
        self._green_at, self._blue_at = greens[0][3], blues[0][3]
        even = len(self._layout.spans) == 3 and len(self._chips) == 1 and self._step == greens[0][4] == blues[0][4]
        self._evenly_spaced = self._size if even and not self._layout.layered else 0

    def __iter__(self) -> "Iterator[RGB]":
        return map(self.__getitem__, range(self._size))

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, index: SupportsIndex) -> RGB: ...
        @overload
        def __getitem__(self, index: slice) -> list[RGB]: ...

    def __getitem__(self, index: "SupportsIndex | slice") -> "RGB | list[RGB]":
        if type(index) is not int or not -self._size <= index < self._size:
            return read(self, index)
        value = self._layout[index % self._size]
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
        elif _type(color) is _int and 0 <= color <= 0xFFFFFF:
            color = SMALL_INTS[color]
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

    def fill(self, color: "Color") -> None:  # type: ignore[override]
        """Set every pixel to one colour."""
        self._check()
        self._layout.fill(rgb(color))
        self._written()

    def segment(self, start: int, stop: int, *, reverse: bool = False) -> "Pixels":
        """The pixels from `start` up to `stop`, as a row of their own. With `reverse`, the last comes first."""
        start = whole("start", start, 0, self._size - 1)
        stop = whole("stop", stop, start + 1, self._size)
        return self._part(range(stop - 1, start - 1, -1) if reverse else range(start, stop))

    def select(self, numbers: "Iterable[int]") -> "Pixels":
        """Those pixels, in that order, as a row of their own: a serpentine panel, a ring, a digit."""
        return self._part(positions("numbers", numbers, self._size))

    def bar(self, fraction: float, color: "Color | None" = None) -> None:
        """Light a fraction of the row from its start, as a bar graph. The last lit pixel shows the remainder."""
        self._check()
        length = within("fraction", fraction, 0.0, 1.0) * self._size
        value = rgb(True if color is None else color)
        full = int(length)
        for owner, shift, position, at, step, count in self._layout.spans:
            lit = min(max(full - position, 0), count)
            fill(at, lit, owner.buf, step, (value >> shift) & 0xFF)
            fill(at + lit * step, count - lit, owner.buf, step, 0)
        if full < self._size:
            self._layout[full] = mix(0, value, round((length - full) * 0x10000))
        self._written(True)

    def rotate(self, n: int = 1) -> None:
        """Move every pixel `n` places towards the end. Those that pass it come round to the start."""
        self._check()
        places = n if type(n) is int else whole("n", n, -0x3FFFFFFF, 0x3FFFFFFF)
        size, scratch = self._size, self._scratch
        for plane in self._layout.planes:
            for owner, _, position, at, step, count in plane:
                copy(position, at, count, scratch, owner.buf, 1, step, _ALL)
            for owner, _, position, at, step, count in plane:
                first = (position - places) % size
                before_the_end = size - first if size - first < count else count
                copy(at, first, before_the_end, owner.buf, scratch, step, 1, _ALL)
                copy(at + before_the_end * step, 0, count - before_the_end, owner.buf, scratch, step, 1, _ALL)
        self._written(True)

    def dim(self, amount: "Level") -> None:
        """Move every pixel towards black: 0 changes nothing, and 255 is black. Any other gets there in the end."""
        self._check()
        keep = _ALL - rounded("amount", amount, 0, 255)
        for owner, _, _, at, step, count in self._layout.spans:
            copy(at, at, count, owner.buf, owner.buf, step, step, keep)
        self._written(True)

    def gradient(self, *colors: "Color") -> None:
        """Blend through evenly spaced colours. The first pixel gets the first exactly, and the last the last."""
        self._check()
        for plane, stops in enumerate(load("ledchips._core.sequences", "stops_of")("gradient", colors)):
            gradient(0, self._size, self._scratch, 1, stops, len(stops) - 1)
            self._layout.write(plane, self._scratch)
        self._written()

    def paint(self, palette: "Readable", indexes: "Readable") -> None:
        """Give pixel `i` entry `indexes[i]` of a `color.palette`. `indexes` is a buffer of one byte a pixel."""
        self._check()
        _check_palette(palette)
        data: Unchecked = indexes
        if hasattr(data, "dtype") and len(data.shape) == 1:  # an array of ulab's or NumPy's
            data = memoryview(data)
        if not _is_bytes(data):
            raise TypeError("indexes must be a buffer of bytes, such as a bytearray, not a %s" % type_name(indexes))
        if len(data) < self._size:
            raise ValueError("indexes must have a byte for each of %d pixels, not %d" % (self._size, len(data)))
        for owner, shift, position, at, step, count in self._layout.spans:
            paint(at, count, owner.buf, step, data, position, palette, 2 - shift // 8)
        self._written(True)

    if TYPE_CHECKING:

        def layer(self, priority: int) -> "Pixels": ...  # type: ignore[override]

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

    def _find(self, value: "Value") -> "tuple[Row, int]":
        if isinstance(value, BYTE_STRINGS):
            value = from_bytes(value)
        return self, rgb(True if value is None else value)  # type: ignore[arg-type]

    def _part(self, numbers: "Sequence[int]") -> "Pixels":
        self._check()
        return Pixels(self._chips[0], self._layout.select(numbers))  # type: ignore[arg-type]

    def _store(self, index: "Unchecked", colors: "Unchecked") -> None:
        """The whole of a slice is checked before any of it is stored."""
        self._check()
        at = locate(self._size, index)
        if isinstance(at, int):
            self._layout[at] = rgb(colors)
        else:
            load("ledchips._core.sequences", "store_colors")(self._layout.select(at), colors)
        self._written()
