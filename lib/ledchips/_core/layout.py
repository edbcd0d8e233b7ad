"""Where a row's values lie on its chips, as runs that a kernel can walk."""

from micropython import const

from .._ports import NO_NATIVE_CODE

try:
    from .._kernels.runs_viper import copy, fill
except NO_NATIVE_CODE:
    from .._kernels.runs import copy, fill

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from .chip import Chip
    from .row import Row

    # (chip, shift, position, at, step, count): `count` values from the row's `position` on have their byte
    # `value >> shift` in the chip's channels `at`, `at + step` and so on.
    Run = tuple[Chip, int, int, int, int, int]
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

    def __getitem__(self, position: int) -> int:
        value = 0
        for plane in self.planes:
            chip, shift, first, at, step, _ = find(plane, position)
            value |= chip.buf[at + (position - first) * step] << shift
        return value

    def __setitem__(self, position: int, value: int) -> None:
        for plane in self.planes:
            chip, shift, first, at, step, _ = find(plane, position)
            chip.buf[at + (position - first) * step] = (value >> shift) & 0xFF

    def fill(self, value: int) -> None:
        """Store one value everywhere."""
        for chip, shift, _, at, step, count in self.runs:
            fill(at, count, chip.buf, step, (value >> shift) & 0xFF)

    def write(self, plane: int, data: "bytes | bytearray", first: int = 0, stride: int = 1) -> None:
        """Store a plane from `data`, in which its values are `stride` apart from `first` on."""
        for chip, _, position, at, step, count in self.planes[plane]:
            copy(at, first + position * stride, count, chip.buf, data, step, stride, 256)

    def select(self, positions: "Sequence[int]") -> "Layout":
        """Some of the positions, which have been checked, as a row of their own."""
        return Layout(self.chips, len(positions), [pick(plane, positions) for plane in self.planes])


def layout_of(row: "Row") -> Layout:
    """The layout of a chip or a view. Anything else is a `TypeError`."""
    if not hasattr(row, "_fill") or isinstance(row, type):
        from .messages import not_a_row

        raise not_a_row(row)
    row._check()
    if hasattr(row, "_layout"):
        return row._layout
    chip: Chip = row  # type: ignore[assignment]
    return Layout((chip,), len(chip), [((chip, 0, 0, 0, 1, len(chip)),)])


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
