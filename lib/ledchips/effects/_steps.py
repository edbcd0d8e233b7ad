"""The datasheets' steps of a breath, as levels."""

from ..gamma import STEPS_32, STEPS_64


def levels_for(steps: int, gamma: "bytes | None") -> bytes:
    """The levels that come nearest to the steps, which are corrected already, once `gamma` has been applied."""
    if steps not in (32, 64):
        raise ValueError("steps must be 32, 64 or None, not %r" % (steps,))
    values = STEPS_32 if steps == 32 else STEPS_64
    if gamma is None:
        return values
    levels = bytearray()
    level = 0
    for value in values:
        while level < 255 and gamma[level] != value and abs(gamma[level + 1] - value) <= abs(gamma[level] - value):
            level += 1
        levels.append(level)
    return bytes(levels)
