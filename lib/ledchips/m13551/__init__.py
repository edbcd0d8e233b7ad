"""Chains of M13551s, on one three-level wire.

The datasheet's figure of the waveform is missing, so this reading of its text is INFERRED:

- A bit is the line driven high or low, and then released to the middle level. Each back end does
  just that, for the bytes that it is given, bit 0 first.
- The chain is one long shift register, so the farthest chip's word goes first. The word is
  OUT1 << 16 | OUT2 << 8 | OUT3, and its bit 0 leads unless `lsb_first` is false: see `_frame.pack`.
- A rest of 0.4 ms latches it.
"""

import sys

from micropython import const

from .._core.checks import resized, whole, within
from .._core.chip import DEFAULT, Chip, kernels
from .._core.row import load
from .._ports.clock import sleep_us, stamp, us_since
from .._ports.pins import check

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_AWAKE = const(0)

_MAX_CHIPS = const(4096)
_MAX_FREQ = const(660_000)  # an absolute maximum rating
_MIN_FREQ = const(5000)  # keeps the gap after a bit well short of a latch
_MIN_LATCH_US = const(400)
_MILLIAMPS = const(18)

_BACKENDS = ("pio", "thumb", "viper", "python")  # the best first

_kernels = kernels("_kernels.frame")
# By `id(pin)`. MicroPython runs no `__del__`, so it is the next chain on a pin that frees a dropped one.
_chains: "dict[int, M13551]" = {}


def _backend(name: str) -> "Any":
    """A back end's `Wire` class, or None if this board lacks it."""
    runtime = sys.implementation.name
    if name == "pio" and runtime == "circuitpython":
        name = "rp2pio"
    elif name != "python" and runtime != "micropython":
        return None
    try:
        return load("m13551._" + name).Wire
    except (ImportError, SyntaxError, ValueError):  # not this board's; no emitter; another CPU's .mpy
        return None


class M13551(Chip):
    """`n` chips on `pin`. Channel 3k is OUT1, blue, of chip k, and chip 0 is the nearest to the board.

    `oe` is the active-low enable of a tri-state buffer whose input is `pin`. No bit is faster than
    `freq`, and frames are `latch_us` apart. `backend` is "pio", "thumb", "viper" or "python", or
    None for the best there is.
    """

    _layout = "BGR"
    _unit = _MILLIAMPS / 255

    def __init__(
        self,
        pin: "Any",
        n: int = 1,
        *,
        oe: "Any" = None,
        freq: int = 600_000,
        latch_us: int = 800,
        lsb_first: bool = True,
        backend: "str | None" = None,
        gamma: "Any" = DEFAULT,
        brightness: float = 1.0,
        auto_write: bool = True,
    ) -> None:
        n = within("n", n, 1, _MAX_CHIPS, whole)
        freq = int(within("freq, in Hz,", freq, _MIN_FREQ, _MAX_FREQ))
        self._latch_us = within("latch_us", latch_us, _MIN_LATCH_US, 1_000_000, round)
        self._lsb_first = bool(lsb_first)
        check("pin", pin)
        if oe is not None:
            check("oe", oe)
            if oe is pin:
                raise ValueError("oe must be another pin than the data's")
        if backend is not None and not (backend in _BACKENDS and _backend(backend)):
            raise ValueError(
                "backend must be one of %r on this board, not %r" % (list(filter(_backend, _BACKENDS)), backend)
            )

        for name in _BACKENDS if backend is None else (backend,):
            wire = _backend(name)
            if not wire:
                continue
            wire.check(24 * n, freq)
            super().__init__(3 * n, 1, gamma, brightness, auto_write)
            self._pwm = bytearray(3 * n)
            self._bytes = bytearray(3 * n)  # in the wire's order. Only this is read in the background
            if id(pin) in _chains:
                _chains[id(pin)].deinit()
            try:
                self._wire = wire(pin, oe, freq, self._bytes)
                break
            except OSError:  # its hardware is all taken, or cannot reach the pin
                if backend or name == "python":
                    raise
        self._backend, self._pin, _chains[id(pin)] = name, pin, self
        self.show()

    def __repr__(self) -> str:
        levels = str(list(self.buf[:24]))
        if len(self) > 24:
            levels = levels[:-1] + ", ...]"
        return "<M13551 x%d on %r by %s %s>" % (len(self) // 3, self._pin, self._backend, levels)

    @property
    def backend(self) -> str:
        """The back end in use."""
        return self._backend

    def _frames(self) -> "Iterator[None]":
        size, pwm, data, wire, index = self._size, self._pwm, self._bytes, self._wire, bytearray(7)
        wanted, written, lost = self._wanted, self._written, True
        sent = stamp()  # for all we know, a frame has just started
        while True:
            awake = wanted[_AWAKE]
            if awake:
                if len(self.buf) != size:
                    raise resized(self)
                changed = self._render(size, self.buf, pwm, self._gamma, index)
            elif changed := lost or written[_AWAKE]:
                _kernels.repeat(size, pwm, 0, 0, 0)
            if changed or lost:
                # The last frame and its latch have been running down while the program worked.
                self._wait(sent)
                _kernels.pack(size, pwm, data, self._lsb_first)
                wire.send()
                sent, lost = stamp(), False
            written[_AWAKE] = awake
            if not awake and not self._live:
                self._wait(sent)
                self._finish()
            yield

    def _wait(self, sent: int) -> None:
        left = self._wire.background_us + self._latch_us - us_since(sent)
        if left > 0:
            sleep_us(left + 1)

    def _fill(self, value: int) -> None:
        _kernels.repeat(len(self.buf), self.buf, value, value, value)

    def _mask(self, data: bytearray) -> int:
        return -1

    def _close(self) -> None:
        self._wire.close()
        _chains.pop(id(self._pin), None)
