"""The kernels behind `Chase`, `Rainbow` and `Fire`."""

from .._ports import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Readable, Words, Writable


def trail(
    at: int, count: int, buf: "Writable", step: int, behind: int, size: int, reach: int, faded: "Words", value: int
) -> None:
    """Store `value` at the head, less of it for `reach` places behind, and 0 elsewhere.

    The span starts `behind` places behind the head, round a row of `size`. `faded` is in 65536ths for each place.
    """
    for _ in range(count):
        buf[at] = value + ((0x8000 - value * faded[behind]) >> 16) if behind < reach else 0
        behind = (behind or size) - 1
        at += step


def rainbow(
    at: int, count: int, buf: "Writable", step: int, hues: "Words", position: int, wheel: "Readable", turn: int
) -> None:
    """Store the wheel's value for each hue, `turn` degrees on. The hues start at `position`."""
    if count == len(hues):  # a row on one chip: iterating takes a quarter less time than indexing
        for hue in hues:
            buf[at] = wheel[hue + turn]
            at += step
    else:
        for i in range(position, position + count):
            buf[at] = wheel[hues[i] + turn]
            at += step


def burn(size: int, heat: "Writable", seed: int, rise: int, cooling: int) -> int:
    """Move the heat `rise` places up the row, and feed its foot. Return the next seed.

    Each place loses up to `cooling` 16ths of a degree, by chance. The chances come from a 16-bit xorshift,
    which stays a small int, and is never 0.
    """
    fuel = 96 + (seed & 0x7F) if seed & 0x100 else 255
    while size:
        size -= 1
        seed ^= (seed << 7) & 0xFFFF
        seed ^= seed >> 9
        seed ^= (seed << 8) & 0xFFFF
        below = heat[size - rise] if size >= rise else fuel
        loss = ((seed & 0xFF) * cooling + (seed >> 4)) >> 12  # the high bits round it by chance
        warmth = ((3 * below + heat[size] + 2) >> 2) - loss
        heat[size] = warmth if warmth > 0 else 0
    return seed
