"""What rows and effects say of themselves: the work of `showing()` and of `repr`."""

from .._ports import const
from .checks import type_name

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .chip import Chip
    from .row import Row


def _levels(chip: "Chip") -> "bytes | bytearray":
    """A chip's, as seen through its overlays."""
    if chip._overlays and chip._overlays.cover_any():
        return chip._overlays.compose(bytearray(len(chip)))
    return chip._own_levels()


def _reasons(chip: "Chip") -> "list[str]":
    """Why a chip's light may not be its levels."""
    reasons = [repr(overlay) for overlay in chip._overlays.stack if any(overlay.mask)] if chip._overlays else []
    if not chip._awake:
        reasons.append("asleep" if chip._live else "closed")
    return reasons + [chip._playing] if chip._playing else reasons


def _start(values: "Sequence[object]", most: int) -> str:
    text = str(list(values[:most]))
    return text[:-1] + ", ...]" if len(values) > most else text


def values(row: "Row", most: int) -> "list[Any]":
    """The first of a row's, as seen through all overlays."""
    if not row._layout:
        return list(_levels(row._chips[0])[:most])
    levels = {chip: _levels(chip) for chip in row._chips}
    found = [0] * min(most, len(row))
    for owner, shift, position, at, step, count in row._layout.spans:
        seen = levels[owner._chips[0]]
        for i in range(min(count, most - position)):
            found[position + i] |= seen[at + i * step] << shift
    return [(value >> 16, (value >> 8) & 0xFF, value & 0xFF) for value in found] if row._holds_colors else found


def describe(row: "Row", where: str, own: "Sequence[object]", most: int) -> str:
    """A row's `repr`, with the first `most` of its `own` values."""
    words = [_start(own, most)]
    if all([len(chip.buf) == len(chip) for chip in row._chips]):  # kernels check no bounds
        seen = _start(values(row, most + 1), most)
        if seen != words[0]:
            words.append("showing " + seen)
    for chip in row._chips:
        words += [reason for reason in _reasons(chip) if reason not in words]
    return "<%s %s %s>" % (type_name(row), where, ", ".join(words))


def describe_effect(effect: "Any") -> str:
    """An effect's `repr`."""
    if effect.error:
        state = "stopped by %r: start() or run() begins again" % (effect.error,)
    elif not effect._timing.running:
        state = "stopped: start() or run() begins again"
    elif effect._timing.started:
        state = "running in the background. To end it: from ledchips import effects; effects.stop()"
    elif effect._timing.drawn_at is None:
        state = "not started: call start() for the background, or run()"
    else:
        state = "running: stop() ends it"
    return "<%s, %s>" % (type_name(effect), state)
