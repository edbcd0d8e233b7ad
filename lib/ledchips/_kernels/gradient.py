"""The kernel behind gradients and palettes."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Readable, Writable


def gradient(at: int, count: int, buf: "Writable", step: int, stops: "Readable", spans: int) -> None:
    """Straight lines through `spans + 1` evenly spaced stops, from the run's first byte to its last."""
    last = max(count - 1, 1)
    for i in range(count):
        span = i * spans // last
        part = i * spans % last
        value = stops[span]
        if part:
            value = (value * (last - part) + stops[span + 1] * part + last // 2) // last
        buf[at + i * step] = value
