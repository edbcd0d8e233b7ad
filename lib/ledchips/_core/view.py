"""What views share: they keep no levels, and pass everything to the chips beneath them."""

from micropython import const

from .._ports import SHORT_OF_RAM

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing_extensions import Never, Self

    from .chip import Chip
    from .layout import Layout


if TYPE_CHECKING or not SHORT_OF_RAM:
    from .row import Row
else:
    Row = object  # see `__getattr__`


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
    from .messages import not_on_a_view

    raise not_on_a_view()


class View(Row):
    """A row whose values lie on chips as its `_layout` says."""

    # So that setting one is not ignored.
    buf = gamma = trim = dither = enabled = max_milliamps = property(_per_chip, _per_chip)

    if TYPE_CHECKING:

        def __getitem__(self, index: slice) -> object: ...

    def __init__(self, layout: "Layout") -> None:
        self._layout = layout
        self._size = layout.size
        self._chips = layout.chips

    if SHORT_OF_RAM and not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            # As a chip does, a view takes each of `Row`'s methods when it is named.
            if name not in ["on", "off", "fade", "blink", "pulse"]:
                return getattr(type(self), name)  # which raises, in the runtime's own words
            from .row import Row

            setattr(View, name, getattr(Row, name))
            return getattr(self, name)

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, type: object, value: object, error: object) -> None:
        self.deinit()

    def __len__(self) -> int:
        return self._size

    def __repr__(self) -> str:
        from .messages import describe_view

        return describe_view(self)

    def show(self) -> None:
        """Send what has changed, on each chip."""
        on_all(self._chips, "show")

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

    def _written(self) -> None:
        """Call this after storing values."""
        for chip in self._chips:
            if not chip.auto_write:
                return
        self.show()
