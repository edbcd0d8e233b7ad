"""The kernel behind `Rainbow`."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Readable, Words, Writable


def rainbow(
    at: int, count: int, buf: "Writable", step: int, hues: "Words", position: int, wheel: "Readable", turn: int
) -> None:
    """Store the wheel's value for each hue, `turn` degrees on. The hues start at `position`."""
    for i in range(position, position + count):
        buf[at] = wheel[hues[i] + turn]
        at += step
