"""Views keep no levels. A layout says where their values lie on chips, as runs that a kernel can walk."""

from .._ports import NO_NATIVE_CODE, const
from . import load
from .checks import take, type_name, whole
from .row import Row

try:
    from .._kernels.row_viper import copy, fill
except NO_NATIVE_CODE:
    from .._kernels.row import copy, fill

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence
    from typing import Any

    from typing_extensions import Never, Self

    from .chip import Chip

    Owner = Any  # a `Chip`, or for a layer one of its `Sheet`s: each has a `buf`

    # (owner, shift, position, at, step, count): `count` values from the row's `position` on have their byte
    # `value >> shift` in the owner's channels `at`, `at + step` and so on.
    Run = tuple[Owner, int, int, int, int, int]
    Plane = tuple[Run, ...]


class Layout:
    """A row of levels has one plane of runs, and a row of colours has three: red, green and blue.

    A chip or a segment is one run a plane, however long it is. Scattered channels are many short runs.
    Kernels check no bounds, so call the row's `_check()` before handing them one.
    """

    def __init__(self, chips: "tuple[Chip, ...]", size: int, planes: "Sequence[Plane]") -> None:
        self.chips = chips
        self.size = size
        self.planes = planes
        self.runs: Plane = sum(planes, ())
        self.layered = False
        self.owners: tuple[Owner, ...] = chips
        for run in self.runs:
            if run[0]._rank:
                self.layered = True
                self.owners = chips_once([(run[0],) for run in self.runs])
                break

    def __getitem__(self, position: int) -> int:
        value = 0
        for plane in self.planes:
            chip, shift, first, at, step, _ = find(plane, position)
            value |= chip.buf[at + (position - first) * step] << shift
        return value

    def __setitem__(self, position: int, value: int) -> None:
        for plane in self.planes:
            chip, shift, first, at, step, _ = find(plane, position)
            at += (position - first) * step
            chip.buf[at] = (value >> shift) & 0xFF
            if self.layered and chip._rank:
                chip.buf[chip._size + at] = 1
                chip.note_change()

    def fill(self, value: int) -> None:
        """Store one value everywhere."""
        for chip, shift, _, at, step, count in self.runs:
            fill(at, count, chip.buf, step, (value >> shift) & 0xFF)
        if self.layered:
            self.cover()

    def write(self, plane: int, data: "bytes | bytearray", first: int = 0, stride: int = 1) -> None:
        """Store a plane from `data`, in which its values are `stride` apart from `first` on."""
        for chip, _, position, at, step, count in self.planes[plane]:
            copy(at, first + position * stride, count, chip.buf, data, step, stride, 256)
        if self.layered:
            self.cover()

    def cover(self) -> None:
        """Have a layer's values show, by setting their flags: see `Sheet`."""
        for owner, _, _, at, step, count in self.runs:
            if owner._rank:
                fill(owner._size + at, count, owner.buf, step, 1)
                owner.note_change()

    def select(self, positions: "Sequence[int]") -> "Layout":
        """Some of the positions, which have been checked, as a row of their own."""
        return Layout(self.chips, len(positions), [pick(plane, positions) for plane in self.planes])

    def overlaps(self, other: "Layout") -> bool:
        """Whether two rows share a channel, on one layer."""
        if self.runs == other.runs:
            return True
        for chip in self.owners:
            if chip in other.owners:
                marks = bytearray(chip._size)
                for owner, _, _, at, step, count in self.runs:
                    if owner is chip:
                        fill(at, count, marks, step, 1)
                marked = bytes(marks)
                for owner, _, _, at, step, count in other.runs:
                    if owner is chip:
                        fill(at, count, marks, step, 0)
                if marks != marked:
                    return True
        return False


def positions(name: str, items: object, size: int) -> "list[int]":
    """Some of the positions in a row of `size`."""
    return take(name, items, 1, size, lambda item: whole("each of " + name, item, 0, size - 1))


def layout_of(row: object) -> Layout:
    """The layout of a chip or a view. Anything else is a `TypeError`."""
    if not isinstance(row, Row):
        raise TypeError("expected a chip, a Group or Channels, not %r" % (row,))
    row._check()
    return row._layout or Layout(row._chips, row._size, [((row._chips[0], 0, 0, 0, 1, row._size),)])


def chips_once(groups: "Iterable[tuple[Chip, ...]]") -> "tuple[Chip, ...]":
    """The chips of several rows, each once."""
    chips = []
    for group in groups:
        for chip in group:
            if chip not in chips:
                chips.append(chip)
    return tuple(chips)


def find(plane: "Plane", position: int) -> "Run":
    """The run that holds a position."""
    low, high = 0, len(plane)
    while high - low > 1:
        middle = (low + high) >> 1
        if plane[middle][2] > position:  # where that run starts
            high = middle
        else:
            low = middle
    return plane[low]


def pick(plane: "Plane", positions: "Sequence[int]", lift: int = 0) -> "Plane":
    """The runs for some of a plane's positions, numbered from 0, and with `lift` added to their shifts."""
    runs = []
    placed = 0
    for position, stride, left in _progressions(positions):
        while left:
            chip, shift, first, at, step, count = find(plane, position)
            offset = position - first
            room = count - 1 - offset if stride > 0 else offset
            taken = min(left, room // abs(stride) + 1)
            runs.append((chip, shift + lift, placed, at + offset * step, step * stride, taken))
            position += taken * stride
            placed += taken
            left -= taken
    return tuple(runs)


def _progressions(numbers: "Sequence[int]") -> "Iterator[tuple[int, int, int]]":
    """Split numbers into evenly spaced stretches: the first of each, its stride, and its length."""
    start, size = 0, len(numbers)
    while start < size:
        stride = numbers[start + 1] - numbers[start] if start + 1 < size else 0
        stop = size if isinstance(numbers, range) else start + 1
        while stride and stop < size and numbers[stop] - numbers[stop - 1] == stride:
            stop += 1
        yield numbers[start], stride or 1, stop - start
        start = stop


def on_all(chips: "tuple[Chip, ...]", method: str, start: int = 0) -> None:
    """Call a method of every chip, even if one fails."""
    for i in range(start, len(chips)):
        try:
            getattr(chips[i], method)()
        except OSError:
            on_all(chips, method, i + 1)
            raise


def _per_chip(view: "View", value: object = None) -> "Never":
    """This is a setting of each chip: see `chips`."""
    raise AttributeError(
        "buf, gamma, trim, dither, enabled, max_milliamps and patience belong to each chip: see .chips."
        " To replace a view's values, assign to view[:]"
    )


class View(Row):
    """A row whose values lie on chips as its `_layout` says."""

    _layout: Layout

    # So that setting one is not ignored.
    buf = gamma = trim = dither = enabled = max_milliamps = patience = property(_per_chip, _per_chip)

    if TYPE_CHECKING:

        def __getitem__(self, index: slice) -> object: ...

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._size = layout.size
        self._chips = layout.chips

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, type: object, value: object, error: object) -> None:
        if self._layout.layered:
            self.release()
        else:
            self.deinit()

    def __repr__(self) -> str:
        values = str(self[:12])
        return "<%s of %d %s>" % (type_name(self), self._size, values[:-1] + ", ...]" if self._size > 12 else values)

    def show(self) -> None:
        """Send what has changed, on each chip."""
        on_all(self._chips, "show")

    def deinit(self) -> None:
        """Call `deinit()` on each chip."""
        on_all(self._chips, "deinit")

    def release(self) -> None:
        """End the effects on a layer's channels, and show what lies beneath them."""
        load("ledchips.layer", "_release")(self)

    @property
    def chips(self) -> "tuple[Chip, ...]":
        """The chips beneath this view."""
        return self._chips

    @property
    def auto_write(self) -> bool:
        """The chips' own setting: true if it is for all of them."""
        for chip in self._chips:  # noqa: SIM110 - a generator would allocate
            if not chip.auto_write:
                return False
        return True

    @auto_write.setter
    def auto_write(self, value: bool) -> None:
        for chip in self._chips:
            chip.auto_write = value

    @property
    def brightness(self) -> float:
        """The chips' own setting, so it also dims their channels outside this view."""
        return self._chips[0].brightness

    @brightness.setter
    def brightness(self, value: float) -> None:
        self._check()
        for chip in self._chips:
            chip.brightness = value

    def _check(self) -> None:
        for chip in self._chips:
            if not chip._live or len(chip.buf) != chip._size:  # asked here, since the call takes 30 us
                chip._check()

    def _fill(self, value: int) -> None:
        self._layout.fill(value)

    def _is_lit(self) -> bool:
        runs = self._layout.runs
        return any(chip.buf[at + i * step] for chip, _, _, at, step, count in runs for i in range(count))

    def _written(self, by_kernel: bool = False) -> None:
        """Call this after storing values: through the layout, or all of them by a kernel."""
        if by_kernel and self._layout.layered:
            self._layout.cover()
        for chip in self._chips:
            if not chip.auto_write:
                return
        self.show()
