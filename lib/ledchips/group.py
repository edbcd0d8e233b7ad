"""Several chips as one row of channels."""

from micropython import const

from ._core.view import View, chips_under, on_all

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class _Levels:
    """The members' buffers, end to end."""

    def __init__(self, rows: "tuple[Any, ...]") -> None:
        self._rows = rows
        self._size = sum(map(len, rows))

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, index: int) -> int:
        return self._access(index, None)

    def __setitem__(self, index: int, value: int) -> None:
        self._access(index, value + 0)

    def _access(self, index: int, value: "int | None") -> int:
        if index < 0:
            index += self._size
        for row in self._rows:
            if 0 <= index < row._size:
                if value is not None:
                    row.buf[index] = value
                return row.buf[index]
            index -= row._size
        raise IndexError("an index must be 0 to %d" % (self._size - 1))


class Group(View):
    """The channels of each chip in turn. A member may also be a `Group` or `Channels`."""

    def __init__(self, *chips: "Any") -> None:
        self._chips = chips_under(chips)
        if not chips:
            raise ValueError("a Group takes 1 chip or more")
        if not all(hasattr(chip, "buf") for chip in chips):
            raise TypeError("a Group takes chips, not their Pixels: use Group(a, b).pixels")
        self._rows = chips
        self.buf = _Levels(chips)
        self._size = len(self.buf)

    @property
    def milliamps(self) -> float:
        """The LED current of all the chips together."""
        return sum(chip.milliamps for chip in self._chips)

    def sleep(self) -> None:
        on_all(self._chips, "sleep")

    def wake(self) -> None:
        on_all(self._chips, "wake")

    def refresh(self) -> None:
        on_all(self._chips, "refresh")

    @property
    def _layout(self) -> "Any":
        orders = {row._layout if isinstance(row._layout, str) and not len(row) % 3 else None for row in self._rows}
        if len(orders) == 1 and None not in orders:
            return orders.pop()
        layout, start = [], 0  # each member keeps its own colour order
        for row in self._rows:
            own = row.pixels
            layout += [(start + r, start + g, start + b) for r, g, b in zip(own._red, own._green, own._blue)]
            start += len(row)
        return layout

    def _fill(self, value: int) -> None:
        for row in self._rows:
            row._fill(value)
