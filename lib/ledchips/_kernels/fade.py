"""The kernel behind `Fade`."""

from micropython import const

from .._ports.buffers import FAST_SLICES
from .runs import as_slice, as_table

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Readable, Writable


def fade(
    at: int, count: int, buf: "Writable", step: int, start: "Readable", position: int, goal: int, part: int
) -> None:
    """Store the values `part` of the way, in 65536ths, from those in `start` to `goal`."""
    kept = 0x10000 - part
    added = goal * part + 0x8000
    if FAST_SLICES and count > 256:
        table = as_table(kept, added)
        buf[as_slice(at, count, step)] = bytes(start[position : position + count]).translate(table)
        return
    for i in range(count):
        buf[at + i * step] = (start[position + i] * kept + added) >> 16
