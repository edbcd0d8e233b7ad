"""Where a row's values lie on chips, as spans that a kernel can walk."""

from .._ports import NO_NATIVE_CODE, const
from .checks import take, whole
from .row import Row

try:
    from .._kernels.row_viper import copy, fill
except NO_NATIVE_CODE:
    from .._kernels.row import copy, fill

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from .chip import Chip

    Owner = Any  # a `Chip`, or for a layer one of its `Overlay`s: each has a `buf`

    # (owner, shift, position, at, step, count): `count` values from the row's `position` on have their byte
    # `value >> shift` in the owner's channels `at`, `at + step` and so on.
    Span = tuple[Owner, int, int, int, int, int]
    Plane = tuple[Span, ...]

OPAQUE = const(255)


class Layout:
    """A row of levels has one plane of spans, and a row of colours has three: red, green and blue.

    A chip or a segment is one span a plane, however long it is. Scattered channels are many short spans.
    Kernels check no bounds, so call the row's `_check()` before handing them one.
    """

    def __init__(self, size: int, planes: "Sequence[Plane]") -> None:
        self.size = size
        self.planes = planes
        self.spans: Plane = sum(planes, ())
        self.owners: tuple[Owner, ...] = ()
        self.chips: tuple[Chip, ...] = ()
        for span in self.spans:  # with no calls, for which a thread's stack has no room here
            if span[0] not in self.owners:
                self.owners += (span[0],)
                if span[0]._chips[0] not in self.chips:
                    self.chips += span[0]._chips
        self.layered = self.owners != self.chips
        self._reach: tuple[int, int] | None = None

    def __getitem__(self, position: int) -> int:
        value = 0
        for plane in self.planes:
            owner, shift, first, at, step, _ = find(plane, position)
            value |= owner.buf[at + (position - first) * step] << shift
        return value

    def __setitem__(self, position: int, value: int) -> None:
        for plane in self.planes:
            owner, shift, first, at, step, _ = find(plane, position)
            at += (position - first) * step
            owner.buf[at] = (value >> shift) & 0xFF
            if self.layered and owner._rank:
                owner.lay(at, 1, 1, OPAQUE)

    def fill(self, value: int) -> None:
        """Store one value everywhere."""
        for owner, shift, _, at, step, count in self.spans:
            fill(at, count, owner.buf, step, (value >> shift) & 0xFF)
        if self.layered:
            lay(self.spans, OPAQUE)

    def write(self, plane: int, data: "bytes | bytearray", first: int = 0, stride: int = 1) -> None:
        """Store a plane from `data`, in which its values are `stride` apart from `first` on."""
        for owner, _, position, at, step, count in self.planes[plane]:
            copy(at, first + position * stride, count, owner.buf, data, step, stride, 256)
        if self.layered:
            lay(self.spans, OPAQUE)

    def lift(self) -> None:
        """Let what lies beneath a layer's channels show, and forget their levels."""
        for owner, _, _, at, step, count in self.spans:
            if owner._rank:
                owner.lift(at, count, step)

    def select(self, positions: "Sequence[int]") -> "Layout":
        """Some of the positions, which have been checked, as a row of their own."""
        return Layout(len(positions), [pick(plane, positions) for plane in self.planes])

    def overlaps(self, other: "Layout") -> bool:
        """Whether two rows share a channel, on one layer. It looks only at the channels that both reach."""
        my_low, my_high = self._reach or self._measure()
        low, high = other._reach or other._measure()
        if low > my_high or high < my_low:
            return False
        low, high = max(low, my_low), min(high, my_high)
        for owner in self.owners:
            if owner in other.owners:
                marks = bytearray(high - low + 1)
                self.mark(owner, marks, low, 1)
                marked = bytes(marks)
                other.mark(owner, marks, low, 0)
                if marks != marked:
                    return True
        return False

    def mark(self, owner: "Owner", marks: bytearray, low: int, value: int) -> None:
        """Store a value for each of our channels on one owner, in `marks`, which stands for its channels from `low`."""
        for span_owner, _, _, at, step, count in self.spans:
            if span_owner is owner:
                start = min(at, at + (count - 1) * step) - low
                stop = min(start + count * abs(step), len(marks))
                if start < 0:
                    start %= abs(step)
                fill(start, len(range(start, stop, abs(step))), marks, abs(step), value)

    def _measure(self) -> "tuple[int, int]":
        """The lowest channel number and the highest."""
        ends = [at + i * step for _, _, _, at, step, count in self.spans for i in (0, count - 1)]
        self._reach = min(ends), max(ends)
        return self._reach


def lay(spans: "Plane", opacity: int) -> None:
    """Have those of some spans that lie on overlays show."""
    for owner, _, _, at, step, count in spans:
        if owner._rank:
            owner.lay(at, count, step, opacity)


def layout_of(row: object) -> Layout:
    """The layout of a chip or a view. Anything else is a `TypeError`."""
    if not isinstance(row, Row):
        raise TypeError("expected a chip, a Group or Channels, not %r" % (row,))
    row._check()
    if not row._layout:  # a chip needs none until it has a view or an effect
        row._layout = Layout(len(row), [((row, 0, 0, 0, 1, len(row)),)])
    return row._layout


def positions(name: str, items: object, size: int) -> "list[int]":
    """Some of the positions in a row of `size`."""
    return take(name, items, 1, size, lambda item: whole("each of " + name, item, 0, size - 1))


def find(plane: "Plane", position: int) -> "Span":
    """The span that holds a position."""
    low, high = 0, len(plane)
    while high - low > 1:
        middle = (low + high) >> 1
        if plane[middle][2] > position:  # where that span starts
            high = middle
        else:
            low = middle
    return plane[low]


def pick(plane: "Plane", positions: "Sequence[int]", more_shift: int = 0) -> "Plane":
    """The spans for some of a plane's positions, numbered from 0."""
    spans = []
    placed = 0
    for position, stride, left in progressions(positions):
        while left:
            owner, shift, first, at, step, count = find(plane, position)
            offset = position - first
            room = count - 1 - offset if stride > 0 else offset
            taken = min(left, room // abs(stride) + 1)
            spans.append((owner, shift + more_shift, placed, at + offset * step, step * stride, taken))
            position += taken * stride
            placed += taken
            left -= taken
    return tuple(spans)


def progressions(numbers: "Sequence[int]") -> "Iterator[tuple[int, int, int]]":
    """Split numbers into evenly spaced stretches: the first of each, its stride, and its length."""
    start, size = 0, len(numbers)
    while start < size:
        stride = numbers[start + 1] - numbers[start] if start + 1 < size else 0
        stop = size if isinstance(numbers, range) else start + 1
        while stride and stop < size and numbers[stop] - numbers[stop - 1] == stride:
            stop += 1
        yield numbers[start], stride or 1, stop - start
        start = stop
