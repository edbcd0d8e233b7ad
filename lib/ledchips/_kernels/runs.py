"""The kernels of rows and pixels: they fill a run, copy or dim it, and paint it."""

from micropython import const

from .._ports.buffers import FAST_SLICES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Readable, Writable


def as_slice(at: int, count: int, step: int) -> slice:
    """A run as a slice, for the runtimes that have `FAST_SLICES`."""
    stop = at + count * step
    return slice(at, stop if stop >= 0 else None, step)


def as_table(factor: int, added: int) -> bytes:
    """A line, in 65536ths, as a table for `translate`. Inside a kernel, this would make each call allocate cells."""
    return bytes([(level * factor + added) >> 16 for level in range(256)])


def fill(at: int, count: int, buf: "Writable", step: int, value: int) -> None:
    """Store one value."""
    if FAST_SLICES:
        buf[as_slice(at, count, step)] = bytes([value]) * count
        return
    for i in range(count):
        buf[at + i * step] = value


def copy(
    at: int, source_at: int, count: int, buf: "Writable", source: "Readable", step: int, source_step: int, keep: int
) -> None:
    """Store `keep` 256ths of another run, rounding down. That may also be this very run."""
    if FAST_SLICES and count and (keep == 256 or count > 256):
        values = bytes(source[as_slice(source_at, count, source_step)])
        if keep != 256:
            values = values.translate(as_table(keep << 8, 0))
        buf[as_slice(at, count, step)] = values
        return
    for i in range(count):
        buf[at + i * step] = (source[source_at + i * source_step] * keep) >> 8


def paint(
    at: int, count: int, buf: "Writable", step: int, indexes: "Readable", position: int, palette: "Readable", part: int
) -> None:
    """Store byte `part` of each index's three in the palette. The indexes start at `position`."""
    if FAST_SLICES:
        buf[as_slice(at, count, step)] = bytes(indexes[position : position + count]).translate(bytes(palette[part::3]))
        return
    for i in range(count):
        buf[at + i * step] = palette[3 * (indexes[position + i] & 0xFF) + part]
