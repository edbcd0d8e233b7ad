"""The kernel behind `Chase`."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Words, Writable


def trail(
    at: int, count: int, buf: "Writable", step: int, behind: int, size: int, reach: int, faded: "Words", value: int
) -> None:
    """Store `value` at the head, less of it for `reach` places behind, and 0 elsewhere.

    The run starts `behind` places behind the head, round a row of `size`. `faded` is in 65536ths for each place.
    """
    for _ in range(count):
        buf[at] = value + ((0x8000 - value * faded[behind]) >> 16) if behind < reach else 0
        behind = (behind or size) - 1
        at += step
