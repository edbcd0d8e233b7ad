"""Several rows as one."""

from micropython import const

from .layout import Layout

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

    from .chip import Chip
    from .layout import Run


def chips_once(groups: "Iterable[tuple[Chip, ...]]") -> "tuple[Chip, ...]":
    """The chips of several rows, each once."""
    chips = []
    for group in groups:
        for chip in group:
            if chip not in chips:
                chips.append(chip)
    return tuple(chips)


def joined(layouts: "list[Layout]") -> Layout:
    """Rows end to end."""
    planes: list[list[Run]] = [[] for _ in layouts[0].planes]
    size = 0
    for layout in layouts:
        for runs, plane in zip(planes, layout.planes):
            runs += [(chip, shift, size + first, at, step, count) for chip, shift, first, at, step, count in plane]
        size += layout.size
    return Layout(chips_once(layout.chips for layout in layouts), size, [tuple(plane) for plane in planes])
