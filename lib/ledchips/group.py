"""Several chips as one row of channels."""

from ._core.layout import Layout, layout_of
from ._core.row import HELP
from ._core.sequences import one_by_one
from ._core.view import on_all
from ._ports import const
from .channels import _LevelView
from .pixels import Pixels

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._core.layout import Span
    from ._motion.keepalive import OnError
    from ._types import Levels


def _joined(layouts: "list[Layout]") -> Layout:
    """Rows end to end."""
    planes: list[list[Span]] = [[] for _ in layouts[0].planes]
    size = 0
    for layout in layouts:
        for spans, plane in zip(planes, layout.planes):
            spans += [(owner, shift, size + first, at, step, count) for owner, shift, first, at, step, count in plane]
        size += layout.size
    return Layout(size, [tuple(plane) for plane in planes])


class Group(_LevelView):
    """The channels of each chip in turn. A member may also be a `Group` or `Channels`."""

    _help = HELP

    def __init__(self, *chips: "Levels") -> None:
        if not chips:
            raise ValueError("a Group takes 1 chip or more")
        one_by_one("Group", "chips", chips)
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

    def keep_alive(self, seconds: "float | None" = 1, *, on_error: "OnError | None" = None) -> None:
        """Call `keep_alive()` on each chip."""
        self._check()
        for chip in self._chips:
            chip.keep_alive(seconds, on_error=on_error)

    def _make_pixels(self) -> Pixels:
        if len(self._pixel_layouts) < len(self._members):  # so some pixels lie across members
            return super()._make_pixels()
        return Pixels(self, _joined(self._pixel_layouts))  # type: ignore[arg-type]
