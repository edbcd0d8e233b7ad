"""Sheets: the levels that a layer or a flash lays over a chip's own.

A sheet's rank is twice its layer's priority, and one more for the flashes on that layer. The chip's own levels have
rank 0. A layout's runs lie on a sheet as they would on a chip, so views and effects work on either.
"""

from .._ports import NO_NATIVE_CODE, const
from .view import Layout

try:
    from .._kernels.row_viper import copy, fill
    from .._kernels.stages_viper import overlay
except NO_NATIVE_CODE:
    from .._kernels.row import copy, fill
    from .._kernels.stages import overlay

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .chip import Chip
    from .view import Owner

_ALL = const(256)  # what `copy` keeps, in 256ths


class Sheet:
    """`buf` has a level for each of the chip's channels, and then a flag for each: whether this sheet covers it."""

    def __init__(self, chip: "Chip", rank: int) -> None:
        self.buf = bytearray(2 * chip._size)
        self._chips = (chip,)
        self._size = chip._size
        self._rank = rank
        self._color_order = chip._color_order
        self._led_colors = chip._led_colors
        self._used = False  # whether it may cover anything. An unused sheet costs a frame nothing

    def note_change(self) -> None:
        """Call this after setting flags."""
        self._used = True
        if self._chips[0]._animates:  # it must stop that while it is covered
            self._chips[0]._settled = False

    def seen(self, scratch: bytearray) -> bytearray:
        """The levels as seen from just above this sheet: in `scratch`, unless no sheet is in use."""
        chip = self._chips[0]
        levels = chip.buf
        for sheet in chip._sheets:
            if sheet._used and sheet._rank <= self._rank:
                if levels is not scratch:
                    copy(0, 0, self._size, scratch, levels, 1, 1, 0 if getattr(chip, "_is_dark", 0) else _ALL)
                    levels = scratch
                sheet._used = False  # first, since a callback may cover a channel that has been passed
                if overlay(self._size, sheet.buf, scratch):
                    sheet._used = True
        return levels


def _sheet(chip: "Chip", rank: int) -> Sheet:
    """A chip's sheet of this rank, which is made if it has none."""
    while True:
        before, below = chip._sheets, 0
        for sheet in before:
            if sheet._rank == rank:
                return sheet
            below += sheet._rank < rank
        chip._get_stages()
        after = before[:below] + (Sheet(chip, rank),) + before[below:]
        # No branch lies between this test and the assignment, where a callback could add a sheet.
        chip._sheets = (chip._sheets, after)[chip._sheets is before]


def lifted(layout: Layout, priority: "int | None") -> Layout:
    """The same lights on a layer, or with None just above where they are, as for a flash."""
    sheets: dict[Owner, Sheet] = {}
    for owner in layout.owners:
        sheets[owner] = _sheet(owner._chips[0], owner._rank | 1 if priority is None else 2 * priority)
    planes = []
    for plane in layout.planes:
        planes.append(tuple([(sheets[run[0]],) + run[1:] for run in plane]))
    return Layout(layout.chips, layout.size, planes)


def uncover(layout: Layout) -> None:
    """Let what lies beneath a layer's channels show, and forget their levels."""
    for owner, _, _, at, step, count in layout.runs:
        if owner._rank:
            fill(owner._size + at, count, owner.buf, step, 0)
            fill(at, count, owner.buf, step, 0)
            owner.note_change()


class Cover:
    """The channels that a built-in effect covers while it draws. If they are `lent`, it gives them back at its end."""

    def __init__(self, layout: Layout, lent: bool) -> None:
        self.lent = lent
        self._layout = layout
        self._laid = False
        self._on_show = False  # until the chips have been shown without it

    def seed(self, scratch: bytearray) -> None:
        """Give the channels that are not yet covered the levels beneath them."""
        for owner in self._layout.owners:
            if owner._rank:
                owner.note_change()
                levels = owner.seen(scratch)
                for sheet, _, _, at, step, count in self._layout.runs:
                    if sheet is owner:
                        copy(at, at, count, owner.buf, levels, step, step, _ALL)

    def lay(self) -> None:
        """Call this before each frame is drawn."""
        self._laid = self._on_show = self.lent
        for owner, _, _, at, step, count in self._layout.runs:
            if owner._rank:  # as `Layout.cover` does, which would make each frame a call deeper
                fill(owner._size + at, count, owner.buf, step, 1)
                owner.note_change()

    def lift(self) -> None:
        """Give the channels back, if they were lent. Only once, since a later verb may have them by now."""
        if self._laid:
            uncover(self._layout)
            self._laid = False

    def end(self, shown: "tuple[Chip, ...]") -> None:
        """Lift it, and show its chips, but for those that the caller sees to. One that fails holds up no other."""
        self.lift()
        if self._on_show:
            for chip in self._layout.chips:
                if chip._live and chip not in shown:
                    try:
                        chip.show()
                    except (OSError, ValueError):  # its next `show()` sends everything, or raises this again
                        pass
            self._on_show = False
