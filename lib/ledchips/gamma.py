"""Gamma tables. They are `bytes` literals, so that frozen they stay in flash."""

from micropython import const

from ._core import DEFAULT as DEFAULT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Gamma

# The datasheets' PWM values for one rise of a breath: 32 steps for a breath of 1 s, 64 for 2 s.
STEPS_32 = (
    b"\x00\x01\x02\x04\x06\x0a\x0d\x12\x16\x1c\x21\x27\x2e\x35\x3d\x45"
    b"\x4e\x56\x60\x6a\x74\x7e\x8a\x95\xa1\xad\xba\xc7\xd4\xe2\xf0\xff"
)
STEPS_64 = (
    b"\x00\x01\x02\x03\x04\x05\x06\x07\x08\x0a\x0c\x0e\x10\x12\x14\x16"
    b"\x18\x1a\x1d\x20\x23\x26\x29\x2c\x2f\x32\x35\x39\x3d\x41\x45\x49"
    b"\x4d\x51\x55\x59\x5e\x63\x68\x6d\x72\x77\x7c\x81\x86\x8c\x92\x98"
    b"\x9e\xa4\xaa\xb0\xb6\xbc\xc3\xca\xd1\xd8\xdf\xe6\xed\xf4\xfb\xff"
)


def table(exponent: float) -> bytes:
    """The PWM value for each of the 256 levels, on a power curve. A lit level never goes dark."""
    from ._core.checks import within

    exponent = within("exponent", exponent, 0.1, 10)
    return bytes(level and max(1, round(255 * (level / 255) ** exponent)) for level in range(256))


def _table_for(gamma: "Gamma") -> "bytes | bytearray":
    """Whatever a chip's `gamma` takes, as a table. That for None is a `bytearray`, by which the chip knows it."""
    if gamma is None:
        return bytearray(range(256))
    if isinstance(gamma, (int, float)):
        return table(gamma)
    from ._core.checks import level, take

    return bytes(take("gamma, if not an exponent,", gamma, 256, 256, level))
