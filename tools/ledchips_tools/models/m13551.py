"""A chain of M13551s: one long shift register, latched when the line rests."""

from collections import deque
from dataclasses import dataclass
from enum import Enum
from itertools import pairwise

from .base import ChipError, Model

_MIN_PERIOD = 1e9 / 660_000
_MIN_WIDTH = 50
_LATCH = 400_000


class Line(Enum):
    """What the controller does with a pin."""

    LOW = 0
    HIGH = 1
    RELEASED = 2
    PULLED = 3  # not driven, but held off the middle level by the pad's own resistor


@dataclass
class Frame:
    """The bits between two latches."""

    bits: list[int]
    starts: list[int]
    end: int = 0

    @property
    def periods(self) -> list[int]:
        return [b - a for a, b in pairwise(self.starts)]

    @property
    def rate(self) -> float:
        """Bits a second."""
        return 1e9 * (len(self.starts) - 1) / (self.starts[-1] - self.starts[0])


class M13551(Model):
    name = "M13551"
    order = "BGR"

    def __init__(self, n: int | None = None, lsb_first: bool = True) -> None:
        """Without `n`, the chain is as long as each frame."""
        self.n = n
        self.lsb_first = bool(lsb_first)
        self.whole_frames = True  # clear it to let a cut frame latch, as it would on the chip
        self.buffered = False  # then a stray bit may lead a frame, as an SPI bus gives when its clock first goes high
        self.frames: deque[Frame] = deque(maxlen=64)
        self.line = Line.RELEASED
        self._changed = -_LATCH
        self.power_cycle()

    def power_cycle(self) -> None:
        self._arriving = Frame([], [])
        self._register = [0] * (24 * (self.n or 0))  # I_0 of the farthest chip comes first
        self._outputs = [0] * (3 * (self.n or 0))

    def power(self, on: bool) -> None:
        length = len(self._outputs)
        super().power(on)
        self._register, self._outputs = [0] * (8 * length), [0] * length

    @property
    def arriving(self) -> bool:
        """Whether it has bits that will latch if the line goes on resting."""
        return bool(self._arriving.bits) and self.line not in (Line.LOW, Line.HIGH)

    def drive(self, line: Line, now: int, jitter: int = 0) -> None:
        """`jitter` is how far out the time of an edge may be."""
        if line is self.line or not self.powered:
            self.line = line
            return
        self.settle(now)
        before, width = self.line, now - self._changed
        self.line, self._changed = line, now
        was_driven, driven = before in (Line.LOW, Line.HIGH), line in (Line.LOW, Line.HIGH)
        if was_driven and driven:
            raise ChipError("M13551: the line changed level without resting in the middle")
        if (was_driven or driven) and width < _MIN_WIDTH:
            raise ChipError(f"M13551: a pulse or gap of {width} ns is under 50 ns")
        frame = self._arriving
        if was_driven:
            frame.end = now
        elif driven:
            if before is Line.PULLED:
                raise ChipError("M13551: the pad's pull resistor keeps the line off the middle level")
            if frame.starts and now - frame.starts[-1] < _MIN_PERIOD - jitter:
                raise ChipError(f"M13551: a bit of {now - frame.starts[-1]} ns is faster than 660 kHz")
            frame.bits.append(line.value)
            frame.starts.append(now)

    def settle(self, now: int) -> bool:
        """Latch if the line has rested long enough, and say whether it did."""
        frame = self._arriving
        if not self.arriving or now - frame.end < _LATCH:
            return False
        self._arriving = Frame([], [])
        count = len(frame.bits)
        if self.whole_frames and count % 24 > self.buffered:
            raise ChipError(f"M13551: a pause of 0.4 ms latched the chain after {count} bits, inside a word")
        size = 24 * self.n if self.n else max(len(self._register), count - count % 24)
        self._register = (self._register + frame.bits)[-size:] if size else []
        self._outputs = []
        for at in reversed(range(0, size, 24)):
            bits = self._register[at : at + 24]
            word = int("".join(map(str, reversed(bits) if self.lsb_first else bits)), 2)
            self._outputs += word.to_bytes(3, "big")
        self.frames.append(frame)
        return True

    def light(self, now: int) -> list[int]:
        return list(self._outputs)

    def milliamps(self, now: int) -> float:
        return 18 * sum(self._outputs) / 255
