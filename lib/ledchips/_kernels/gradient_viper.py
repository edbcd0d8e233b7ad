"""The twin of `gradient`, which says what each kernel does."""

from .._ports import require_native

require_native()


@micropython.viper
def gradient(at: int, count: int, buf: ptr8, step: int, stops: ptr8, spans: int):
    last = count - 1 if count > 1 else 1
    along = 0
    while count:
        span = along // last
        part = along - span * last
        value = stops[span]
        if part:
            value = (value * (last - part) + stops[span + 1] * part + (last >> 1)) // last
        buf[at] = value
        along += spans
        at += step
        count -= 1
