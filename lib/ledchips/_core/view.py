"""What all views share. A view keeps no levels: its `Layout` says where they lie."""

from .._ports import const
from . import load
from .layout import OPAQUE, lay
from .row import Row

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from typing_extensions import Never, Self

    from .chip import Chip
    from .layout import Layout

_MOST_IN_REPR = const(12)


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

    _layout: "Layout"

    # So that setting one is not ignored.
    buf = gamma = trim = dither = enabled = max_milliamps = patience = property(_per_chip, _per_chip)

    if TYPE_CHECKING:

        def __getitem__(self, index: slice) -> list[Any]: ...

    def __init__(self, layout: "Layout") -> None:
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
        own = self[: _MOST_IN_REPR + 1]
        return load("ledchips._core.showing", "describe")(self, "of %d" % self._size, own, _MOST_IN_REPR)

    def show(self) -> None:
        """Send what has changed, on each chip."""
        chips = self._chips
        for i in range(len(chips)):
            try:
                chips[i].show()  # not by `on_all`, where finding the method allocates
            except OSError:
                on_all(chips, "show", i + 1)
                raise

    def deinit(self) -> None:
        """Call `deinit()` on each chip."""
        on_all(self._chips, "deinit")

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
        spans = self._layout.spans
        return any(owner.buf[at + i * step] for owner, _, _, at, step, count in spans for i in range(count))

    def _written(self, by_kernel: bool = False) -> None:
        """Call this after storing values: through the layout, or all of them by a kernel."""
        if by_kernel and self._layout.layered:
            lay(self._layout.spans, OPAQUE)
        for chip in self._chips:
            if not chip.auto_write:
                return
        self.show()
