"""The twin of `unpack`, which says what each kernel does."""

from .._ports import require_native

require_native()


@micropython.viper
def unpack(data: ptr8, colors, seen):
    at = 0
    # `seen` is an int of Python's, since a machine word would lose the high bits of a large one.
    for r, g, b in colors:
        seen = seen | r | g | b
        data[at] = int(r)
        data[at + 1] = int(g)
        data[at + 2] = int(b)
        at += 3
    return seen
