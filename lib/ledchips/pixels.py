"""Channels, in threes, as colours."""

from micropython import const

from ._core.chip import Chip, kernels
from ._core.rgb import packed
from ._core.row import load
from ._core.view import View, chips_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_repeat = kernels("_kernels.frame").repeat
_type, _int, _tuple, _len = type, int, tuple, len  # found sooner than built-ins are


class Pixels(View):
    """A colour is `(r, g, b)`, `0xRRGGBB`, `"#rrggbb"` or a name. It reads back as a tuple.

    `layout` is the colour order of consecutive channels, such as "GRB", or a sequence of
    `(r, g, b)` channel numbers, one for each pixel.
    """

    def __init__(self, chip: "Any", layout: "Any" = "RGB") -> None:
        self._chips = chips_of(chip)
        if isinstance(chip, Pixels):
            raise TypeError("Pixels takes a chip, a Group or Channels, not Pixels")
        size = len(chip)
        self._row = chip
        self._ordered = 0  # the pixels, if they lie in order on one chip
        if isinstance(layout, str):
            if sorted(layout.upper()) != ["B", "G", "R"] or size < 3:
                raise ValueError('layout must be an order of "R", "G" and "B", on 3 channels or more, not %r' % layout)
            layout = layout.upper()
            channels: Any = [range(layout.index(color), size - size % 3, 3) for color in "RGB"]
            if isinstance(chip, Chip):
                self._ordered = size // 3
                self._r, self._g, self._b = map(layout.index, "RGB")
                self._shifts = bytes(8 * "BGR".index(color) for color in layout)
        else:
            checks = load("_core.checks")

            def channel(number: "Any") -> "Any":
                return checks.within("a layout's channel", number, 0, size - 1, checks.whole)

            pixels = checks.take("layout", layout, 1, size, lambda rgb: checks.take("a pixel", rgb, 3, 3, channel))
            channels = zip(*pixels)
        self._red, self._green, self._blue = channels
        self._size = len(self._red)

    def __iter__(self) -> "Any":
        return (self[i] for i in range(self._size))

    def __getitem__(self, index: "int | slice") -> "Any":
        if type(index) is not int or not -self._size <= index < self._size:
            return load("_core.checks").read(self, index)
        value = self._get(index)
        return value >> 16, value >> 8 & 0xFF, value & 0xFF

    def __setitem__(self, index: "Any", color: "Any") -> None:
        # The commonest case is inline. With an eighth local or a `try`, MicroPython would put the call on the heap.
        row = self._row
        r: Any = None
        g = b = r
        if _type(color) is _tuple and _len(color) == 3:
            r, g, b = color
        if (
            _type(index) is _int is _type(r) is _type(g) is _type(b)
            and 0 <= index < self._ordered
            and row._live
            and not (r | g | b) >> 8
        ):
            index *= 3
            row.buf[index + self._r] = r
            row.buf[index + self._g] = g
            row.buf[index + self._b] = b
        else:
            self._store(index, color)
        if row.auto_write:
            row.show()

    def fill(self, color: "Any") -> None:
        """Set every pixel to one colour."""
        self._row._check()
        self._fill(packed(color))
        if self._row.auto_write:
            self._row.show()

    def write(self) -> None:
        """`show()`, as MicroPython's `neopixel` names it."""
        self.show()

    @property
    def n(self) -> int:
        """`len()`, as `neopixel` names it."""
        return self._size

    @property
    def pixels(self) -> "Pixels":
        return self

    def _store(self, index: "Any", color: "Any") -> None:
        if _type(index) is int and -self._size <= index < self._size and self._row._live:
            self._put(index, packed(color))
        else:
            load("_core.checks").write(self, index, color, packed, self._put)

    def _get(self, index: int) -> int:
        buf = self._row.buf
        return buf[self._red[index]] << 16 | buf[self._green[index]] << 8 | buf[self._blue[index]]

    def _put(self, index: int, value: int) -> None:
        buf = self._row.buf
        buf[self._red[index]] = value >> 16
        buf[self._green[index]] = value >> 8 & 0xFF
        buf[self._blue[index]] = value & 0xFF

    def _fill(self, value: int) -> None:
        if self._ordered:
            buf, order = self._row.buf, self._shifts
            _repeat(len(buf), buf, value >> order[0] & 0xFF, value >> order[1] & 0xFF, value >> order[2] & 0xFF)
        else:
            for i in range(self._size):
                self._put(i, value)
