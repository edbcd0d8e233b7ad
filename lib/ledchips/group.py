"""Several chips as one row of channels."""

from micropython import const

from ._core.joining import joined
from ._core.level_view import LevelView, levels_layout
from ._core.view import on_all
from .pixels import Pixels

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Levels


class Group(LevelView):
    """The channels of each chip in turn. A member may also be a `Group` or `Channels`."""

    def __init__(self, *chips: "Levels") -> None:
        if not chips:
            raise ValueError("a Group takes 1 chip or more")
        complaint = "a Group takes chips, not their Pixels: use Group(a, b).pixels"
        super().__init__(joined([levels_layout(chip, complaint) for chip in chips]))
        self._members = chips

    @property
    def milliamps(self) -> float:
        """The LED current of all the chips together."""
        return sum(chip.milliamps for chip in self._chips)

    def sleep(self) -> None:
        """Call `sleep()` on each chip."""
        on_all(self._chips, "sleep")

    def wake(self) -> None:
        """Call `wake()` on each chip."""
        on_all(self._chips, "wake")

    def refresh(self) -> None:
        """Call `refresh()` on each chip."""
        on_all(self._chips, "refresh")

    def _make_pixels(self) -> Pixels:
        if min(map(len, self._members)) < 3:  # so some pixels lie across members
            return super()._make_pixels()
        return Pixels(self, joined([member.pixels._layout for member in self._members]))  # type: ignore[arg-type]
