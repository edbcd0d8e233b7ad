"""Some of a chip's channels, as a row of their own."""

from micropython import const

from ._core.checks import positions, rounded, within
from ._core.level_view import LevelView, levels_layout

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

    from ._types import Level, Levels


class Channels(LevelView):
    """The channels of `chip`, or of a `Group`, that `numbers` lists, in that order."""

    def __init__(self, chip: "Levels", numbers: "Iterable[int]") -> None:
        layout = levels_layout(chip, "Channels takes a chip or a Group, not its Pixels")
        super().__init__(layout.select(positions("numbers", numbers, layout.size)))

    def bar(self, fraction: float, level: "Level" = 255) -> None:
        """Light a fraction of the row from its start, as a bar graph. The last lit channel shows the remainder."""
        self._check()
        lit = within("fraction", fraction, 0.0, 1.0) * self._size
        level = rounded("level", level, 0, 255)
        self[:] = [level * min(max(lit - i, 0), 1) for i in range(self._size)]
