"""Several chips as one row of channels."""

from ._core.row import HELP
from ._core.view import Layout, chips_once, layout_of, on_all
from ._ports import const
from .channels import _LevelView
from .color import _one_by_one
from .pixels import Pixels

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._core.view import Run
    from ._types import Levels


def _joined(layouts: "list[Layout]") -> Layout:
    """Rows end to end."""
    planes: list[list[Run]] = [[] for _ in layouts[0].planes]
    size = 0
    for layout in layouts:
        for runs, plane in zip(planes, layout.planes):
            runs += [(chip, shift, size + first, at, step, count) for chip, shift, first, at, step, count in plane]
        size += layout.size
    return Layout(chips_once(layout.chips for layout in layouts), size, [tuple(plane) for plane in planes])


class Group(_LevelView):
    """The channels of each chip in turn. A member may also be a `Group` or `Channels`."""

    _help = HELP

    def __init__(self, *chips: "Levels") -> None:
        if not chips:
            raise ValueError("a Group takes 1 chip or more")
        _one_by_one("Group", "chips", chips)
        if any(isinstance(chip, Pixels) for chip in chips):
            raise TypeError("a Group takes chips, not their Pixels: use Group(a, b).pixels")
        super().__init__(_joined([layout_of(chip) for chip in chips]))
        self._members = chips
        # Now, since the first verb with a colour may come on a thread whose stack has no room for this.
        self._pixel_layouts = [chip.pixels._layout for chip in chips if len(chip) >= 3]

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
        if len(self._pixel_layouts) < len(self._members):  # so some pixels lie across members
            return super()._make_pixels()
        return Pixels(self, _joined(self._pixel_layouts))  # type: ignore[arg-type]
