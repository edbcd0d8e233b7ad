"""Views whose values are levels: `Channels`, and what it shares with `Group`."""

from ._core import checks, load
from ._core.checks import level, locate, read, within
from ._core.layout import find, layout_of, positions
from ._core.row import HELP
from ._core.view import View
from ._ports import const
from .pixels import Pixels, _check_room

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence
    from typing import SupportsIndex, overload

    from ._core.chip import Chip
    from ._core.layout import Layout
    from ._types import Color, Level, Levels


def _own_order(chip: "Chip", first: int) -> "Sequence[int] | None":
    """Where red, green and blue are in a chip's pixel that starts at this channel, if there is one."""
    order = chip._chips[0]._color_order
    if isinstance(order, str):
        return None if first % 3 else [order.index(color) for color in "RGB"]
    for pixel in order:
        if sorted(pixel) == [first, first + 1, first + 2]:
            return [channel - first for channel in pixel]
    return None


class _Levels:
    """A view's `buf`: the chips' own bytes, by single index."""

    def __init__(self, layout: "Layout") -> None:
        self._layout = layout

    def __len__(self) -> int:
        return self._layout.size

    def __getitem__(self, index: int) -> int:
        return self._layout[self._position(index)]

    def __setitem__(self, index: int, value: int) -> None:
        self._layout[self._position(index)] = level(value)

    def _position(self, index: int) -> int:
        position = locate(self._layout.size, index)
        if not isinstance(position, int):
            raise TypeError("a view's buf takes no slices: use view[a:b]")
        return position


class _LevelView(View):
    """Indexed as a chip is."""

    _pixels: "Pixels | None" = None

    def __init__(self, layout: "Layout") -> None:
        super().__init__(layout)
        self._levels = _Levels(layout)

    def __iter__(self) -> "Iterator[int]":
        return (self._layout[i] for i in range(self._size))

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, index: SupportsIndex) -> int: ...
        @overload
        def __getitem__(self, index: slice) -> list[int]: ...

    def __getitem__(self, index: "SupportsIndex | slice") -> "int | list[int]":
        if type(index) is int and -self._size <= index < self._size:
            return self._layout[index % self._size]
        return read(self, index)

    if TYPE_CHECKING:

        @overload
        def __setitem__(self, index: SupportsIndex, value: Level) -> None: ...
        @overload
        def __setitem__(self, index: slice, value: Iterable[Level]) -> None: ...

    def __setitem__(self, index: "SupportsIndex | slice", value: "Level | Iterable[Level]") -> None:
        self._check()
        at = locate(self._size, index)
        if isinstance(at, int):
            self._layout[at] = level(value)
        else:
            self._layout.select(at).write(0, load("ledchips._core.sequences", "levels")(value, len(at)))
        self._written()

    @property
    def buf(self) -> "_Levels":
        """The chips' levels, by single index. Writing them needs a `show()`."""
        return self._levels

    @buf.setter
    def buf(self, value: object) -> None:
        raise AttributeError("a view's buf cannot be replaced: assign a frame to view[:]")

    @property
    def pixels(self) -> Pixels:
        """The row as colours, with each chip's own colour order. Assigning a colour fills them."""
        if self._pixels is None:
            self._pixels = self._make_pixels()
        return self._pixels

    @pixels.setter
    def pixels(self, color: "Color") -> None:
        self.pixels.fill(color)

    def _make_pixels(self) -> Pixels:
        _check_room(self._size)
        return Pixels(self, list(map(self._pixel_at, range(0, self._size - 2, 3))))

    def _pixel_at(self, first: int) -> "list[int]":
        """The positions of red, green and blue among three. One of a chip's own pixels keeps its order."""
        chip, channel = self._place(first)
        whole_pixel = self._place(first + 1) == (chip, channel + 1) and self._place(first + 2) == (chip, channel + 2)
        offsets = _own_order(chip, channel) if whole_pixel else None
        return [first + offset for offset in offsets or (0, 1, 2)]

    def _place(self, position: int) -> "tuple[Chip, int]":
        chip, _, first, at, step, _ = find(self._layout.spans, position)
        return chip, at + (position - first) * step


class Channels(_LevelView):
    """The channels of `chip`, or of a `Group`, that `numbers` lists, in that order."""

    _help = HELP

    def __init__(self, chip: "Levels", numbers: "Iterable[int]") -> None:
        if isinstance(chip, Pixels):
            raise TypeError("Channels takes a chip or a Group, not its Pixels: use pixels.select(numbers)")
        layout = layout_of(chip)
        super().__init__(layout.select(positions("numbers", numbers, layout.size)))

    def bar(self, fraction: float, level: "Level" = 255) -> None:
        """Light a fraction of the row from its start, as a bar graph. The last lit channel shows the remainder."""
        self._check()
        lit = within("fraction", fraction, 0.0, 1.0) * self._size
        level = checks.level(level)
        self[:] = [level * min(max(lit - i, 0), 1) for i in range(self._size)]
