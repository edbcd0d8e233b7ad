"""The kernel behind `pixels[a:b] =` a list of tuples."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence


def unpack(data: bytearray, colors: "Iterable[Sequence[int]]", seen: int) -> int:
    """Store the low byte of each part of each colour. Return them all or-ed into `seen`, which shows any out of range.

    What is not three ints raises `TypeError` or `ValueError`.
    """
    at = 0
    for r, g, b in colors:
        seen |= r | g | b
        data[at] = r & 0xFF
        data[at + 1] = g & 0xFF
        data[at + 2] = b & 0xFF
        at += 3
    return seen
