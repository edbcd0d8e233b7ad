"""What views share: they keep no levels, and pass everything to the chips beneath them."""

from micropython import const

from .row import Row

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


def chips_of(row: "Any") -> "tuple[Any, ...]":
    """The chips beneath a row."""
    if not isinstance(row, Row):
        raise TypeError("expected a chip, a Group or Channels, not %r" % (row,))
    row._check()
    return row._chips if isinstance(row, View) else (row,)


def chips_under(rows: "Any") -> "tuple[Any, ...]":
    """The chips beneath several rows, each once."""
    chips = []
    for row in rows:
        for chip in chips_of(row):
            if chip not in chips:
                chips.append(chip)
    return tuple(chips)


def on_all(chips: "tuple[Any, ...]", method: str, start: int = 0) -> None:
    """Call a method of every chip, even if one fails."""
    for i in range(start, len(chips)):
        try:
            getattr(chips[i], method)()
        except OSError:
            on_all(chips, method, i + 1)
            raise


def _per_chip(view: "View", value: "Any" = None) -> "Any":
    raise AttributeError("gamma, trim, enabled and max_milliamps belong to each chip: see .chips")


class View(Row):
    _chips: "tuple[Any, ...]"
    gamma = trim = enabled = max_milliamps = property(_per_chip, _per_chip)  # so that setting one is not ignored

    def __repr__(self) -> str:
        values = str(self[:12])
        return "<%s of %d %s>" % (type(self).__name__, len(self), values[:-1] + ", ...]" if len(self) > 12 else values)

    def show(self) -> None:
        """Send what has changed, on each chip."""
        on_all(self._chips, "show")

    def deinit(self) -> None:
        """Call `deinit()` on each chip."""
        on_all(self._chips, "deinit")

    @property
    def chips(self) -> "tuple[Any, ...]":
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

    @property
    def _live(self) -> bool:  # type: ignore[override]
        for chip in self._chips:  # noqa: SIM110
            if not chip._live:
                return False
        return True
