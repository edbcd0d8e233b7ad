"""Some of a chip's channels, as a row of their own."""

from micropython import const

from ._core.checks import take, whole, within
from ._core.view import View, chips_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class _Levels:
    """The chosen bytes of a row's buffer."""

    def __init__(self, row: "Any", numbers: "list[int]") -> None:
        self._row, self._numbers = row, numbers

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: int) -> int:
        return self._row.buf[self._numbers[index]]

    def __setitem__(self, index: int, value: int) -> None:
        self._row.buf[self._numbers[index]] = value


class Channels(View):
    """The channels of `chip`, or of a `Group`, that `numbers` lists, in that order."""

    def __init__(self, chip: "Any", numbers: "Any") -> None:
        self._chips = chips_of(chip)
        if not hasattr(chip, "buf"):
            raise TypeError("Channels takes a chip or a Group, not its Pixels")
        size = len(chip)
        self.buf = _Levels(
            chip, take("numbers", numbers, 1, size, lambda i: within("a channel", i, 0, size - 1, whole))
        )
        self._size = len(self.buf)

    def bar(self, fraction: float, level: int = 255) -> None:
        """Light a fraction of the row from its start, as a bar graph. The last lit channel shows the remainder."""
        self._check()
        lit = within("fraction", fraction, 0.0, 1.0) * self._size
        level = within("level", level, 0, 255, round)
        self[:] = [level * min(max(lit - i, 0), 1) for i in range(self._size)]
