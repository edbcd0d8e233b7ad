"""The twin of `effect`, which says what each kernel does."""

from .._ports import require_native

require_native()


@micropython.viper
def trail(at: int, count: int, buf: ptr8, step: int, behind: int, size: int, reach: int, faded: ptr16, value: int):
    while count:
        buf[at] = value + ((0x8000 - value * faded[behind]) >> 16) if behind < reach else 0
        if not behind:
            behind = size
        behind -= 1
        at += step
        count -= 1


@micropython.viper
def rainbow(at: int, count: int, buf: ptr8, step: int, hues: ptr16, position: int, wheel: ptr8, turn: int):
    while count:
        buf[at] = wheel[hues[position] + turn]
        position += 1
        at += step
        count -= 1


@micropython.viper
def burn(size: int, heat: ptr8, seed: int, rise: int, cooling: int) -> int:
    fuel = 96 + (seed & 0x7F) if seed & 0x100 else 255
    while size:
        size -= 1
        seed ^= (seed << 7) & 0xFFFF
        seed ^= seed >> 9
        seed ^= (seed << 8) & 0xFFFF
        below = heat[size - rise] if size >= rise else fuel
        loss = ((seed & 0xFF) * cooling + (seed >> 4)) >> 12
        warmth = ((3 * below + heat[size] + 2) >> 2) - loss
        heat[size] = warmth if warmth > 0 else 0
    return seed
