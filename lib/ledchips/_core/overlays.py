"""The levels that layers, crossfades and flashes lay over a chip's own.

Each lies on an `Overlay`, and the highest rank shows. A layer has three ranks, from three times its priority: its own,
its crossfades' and its flashes'. The chip itself is layer 0. A layout's spans lie on an overlay as they would on a
chip, so views and effects work on either.
"""

from .._ports import NO_NATIVE_CODE, const
from .layout import Layout

try:
    from .._kernels.row_viper import copy, fill
    from .._kernels.stages_viper import blend
except NO_NATIVE_CODE:
    from .._kernels.row import copy, fill
    from .._kernels.stages import blend

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .chip import Chip
    from .layout import Owner

_KINDS = "layer", "crossfade", "flash"  # from the lowest of a layer's three ranks
_ALL = const(256)  # what `copy` keeps, in 256ths
_SMALL_INT = const(0x3FFFFFFF)


class Overlay:
    """`buf` has a level for each of the chip's channels, and `mask` its opacity: 0 where what lies beneath shows."""

    def __init__(self, chip: "Chip", rank: int) -> None:
        self.buf = bytearray(len(chip))
        self.mask = bytearray(len(chip))
        self._chips = (chip,)
        self._rank = rank
        self.kind = _KINDS[rank % len(_KINDS)]
        # An empty one is skipped. A flag for that could be lost to a callback or Ctrl-C, and a count cannot.
        self._layings = 0
        self._empty_after = 0  # the count at which it was last found empty

    def __repr__(self) -> str:
        return "layer %d" % (self._rank // len(_KINDS)) if self.kind == "layer" else self.kind

    def lay(self, at: int, count: int, step: int, opacity: int) -> None:
        """Have a span of its levels show."""
        fill(at, count, self.mask, step, opacity)
        self._layings = (self._layings + 1) & _SMALL_INT

    def lift(self, at: int, count: int, step: int) -> None:
        """Let what lies beneath a span show."""
        fill(at, count, self.mask, step, 0)
        if self.kind == "layer":  # whose levels the program can read
            fill(at, count, self.buf, step, 0)

    def read(self, at: int, count: int, step: int, levels: bytearray, position: int, flashes: bool) -> None:
        """Store a span as it is seen from just above this, with or without flashes, in `levels` from `position`."""
        chip = self._chips[0]
        copy(position, at, count, levels, chip._own_levels(), 1, step, _ALL)
        for overlay in chip._get_overlays().stack:
            if overlay._rank <= self._rank and (flashes or overlay.kind != "flash"):
                blend(at, count, overlay.mask, step, overlay.buf, levels, position)


class Overlays:
    """All of one chip's."""

    def __init__(self, chip: "Chip") -> None:
        self.stack: tuple[Overlay, ...] = ()  # the lowest first
        self._chip = chip
        self._waiting: tuple[Callable[[], None], ...] = ()

    def get(self, rank: int) -> Overlay:
        """The overlay of a rank, which is made if there is none."""
        while True:
            before, below = self.stack, 0
            for overlay in before:
                if overlay._rank == rank:
                    return overlay
                below += overlay._rank < rank
            after = before[:below] + (Overlay(self._chip, rank),) + before[below:]
            # It is stored only if no callback has added one meanwhile. An `if` would be a branch, where one could land.
            self.stack = (self.stack, after)[self.stack is before]

    def compose(self, scratch: bytearray) -> bytearray:
        """The levels as seen from above: in `scratch`, unless the chip's own are all there is."""
        levels, size = self._chip.buf, len(scratch)
        for overlay in self.stack:
            layings = overlay._layings
            if layings != overlay._empty_after:
                if levels is not scratch:
                    copy(0, 0, size, scratch, self._chip._own_levels(), 1, 1, _ALL)
                if blend(0, size, overlay.mask, 1, overlay.buf, scratch, 0):
                    levels = scratch
                else:
                    overlay._empty_after = layings
        return levels

    def cover_any(self) -> bool:
        """Whether any channel is covered."""
        for overlay in self.stack:  # noqa: SIM110 - a generator would allocate
            if any(overlay.mask):
                return True
        return False

    def at_next_show(self, function: "Callable[[], None]") -> None:
        """Have a function called, once."""
        self._waiting += (function,)

    def note_show(self) -> None:
        """The chip is being shown."""
        waiting, self._waiting = self._waiting, ()
        for function in waiting:
            function()


def above(layout: Layout, kind: str, priority: "int | None" = None) -> Layout:
    """The same lights on one of `_KINDS` of overlay: that of a layer, or with None of the layer where they are."""
    overlays: dict[Owner, Owner] = {}
    for owner in layout.owners:
        layer = owner._rank // len(_KINDS) if priority is None else priority
        overlays[owner] = owner._chips[0]._get_overlays().get(layer * len(_KINDS) + _KINDS.index(kind))
    planes = []
    for plane in layout.planes:
        planes.append(tuple([(overlays[span[0]],) + span[1:] for span in plane]))
    return Layout(layout.size, planes)
