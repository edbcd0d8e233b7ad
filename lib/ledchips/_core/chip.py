"""What every chip has: levels, settings, and a `show()` that callbacks and Ctrl-C cannot upset."""

import sys

from micropython import const

from .row import Row, load

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from .stages import Stages

_AWAKE = const(0)  # the first byte of every chip's settings

# `gamma.table(1.8)`, the curve of the datasheets' 32 steps, as `python -m ledchips_tools.gamma` prints it.
DEFAULT = (
    b"\x00\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x02"
    b"\x02\x02\x02\x02\x03\x03\x03\x03\x04\x04\x04\x04\x05\x05\x05\x06"
    b"\x06\x06\x07\x07\x08\x08\x08\x09\x09\x0a\x0a\x0a\x0b\x0b\x0c\x0c"
    b"\x0d\x0d\x0e\x0e\x0f\x0f\x10\x10\x11\x11\x12\x12\x13\x13\x14\x15"
    b"\x15\x16\x16\x17\x18\x18\x19\x1a\x1a\x1b\x1c\x1c\x1d\x1e\x1e\x1f"
    b"\x20\x20\x21\x22\x23\x23\x24\x25\x26\x26\x27\x28\x29\x29\x2a\x2b"
    b"\x2c\x2d\x2e\x2e\x2f\x30\x31\x32\x33\x34\x35\x35\x36\x37\x38\x39"
    b"\x3a\x3b\x3c\x3d\x3e\x3f\x40\x41\x42\x43\x44\x45\x46\x47\x48\x49"
    b"\x4a\x4b\x4c\x4d\x4e\x4f\x50\x51\x52\x53\x54\x56\x57\x58\x59\x5a"
    b"\x5b\x5c\x5d\x5f\x60\x61\x62\x63\x64\x66\x67\x68\x69\x6b\x6c\x6d"
    b"\x6e\x6f\x71\x72\x73\x74\x76\x77\x78\x7a\x7b\x7c\x7e\x7f\x80\x81"
    b"\x83\x84\x86\x87\x88\x8a\x8b\x8c\x8e\x8f\x91\x92\x93\x95\x96\x98"
    b"\x99\x9a\x9c\x9d\x9f\xa0\xa2\xa3\xa5\xa6\xa8\xa9\xab\xac\xae\xaf"
    b"\xb1\xb2\xb4\xb5\xb7\xb8\xba\xbc\xbd\xbf\xc0\xc2\xc3\xc5\xc7\xc8"
    b"\xca\xcc\xcd\xcf\xd0\xd2\xd4\xd5\xd7\xd9\xda\xdc\xde\xe0\xe1\xe3"
    b"\xe5\xe6\xe8\xea\xec\xed\xef\xf1\xf3\xf4\xf6\xf8\xfa\xfb\xfd\xff"
)

_busy = False  # some chip is inside show()
_waiting: "list[Chip]" = []  # the chips that callbacks have asked to show meanwhile


def kernels(name: str) -> "Any":
    """A module of kernels: its viper twin where that loads, or else the plain one."""
    if sys.implementation.name == "micropython":  # Blinka's `micropython` compiles nothing
        try:
            return load(name + "_viper")
        except (ImportError, SyntaxError, ValueError):  # left out; no emitter; another CPU's .mpy
            pass
    return load(name)


lookup = kernels("_kernels.lookup").lookup


class Chip(Row):
    """A row of channels that a subclass sends.

    `_wanted` has the settings that the program asked for, and `_written` those that the chip holds.
    An assignment changes the first alone, so it cannot leave the two out of step unnoticed.

    `_frames` is a generator that sends one frame a step. Its first frame is the whole state, and
    later ones only what changed. Any exception ends it, and the next `show()` starts a new one:
    that is how a failed write is repaired. It is also the fastest way to keep a dozen locals.
    """

    buf: bytearray
    _stages: "Stages | None" = None
    _pwm: "Any"  # the values last sent
    _unit: float  # the milliamps of one count of PWM, at a `_gain` of 1

    if TYPE_CHECKING:

        def _frames(self) -> "Iterable[None]": ...
        def _mask(self, data: bytearray) -> int: ...
        def _close(self) -> None: ...

    def __init__(self, size: int, count: int, gamma: "Any", brightness: float, auto_write: bool) -> None:
        """`size` channels, and `count` bytes of settings."""
        self._live = self._open = True
        self.auto_write = False
        self._size = size
        self._render = lookup  # `_stages` takes its place
        self.gamma = gamma
        self.brightness = brightness
        self.auto_write = auto_write
        self.buf = bytearray(size)
        self._wanted = bytearray(count)
        self._wanted[_AWAKE] = 1
        self._written = bytearray(count)
        self._task: Iterable[None] = ()
        # MicroPython finds an instance's attribute at once, but searches class after class for a method.
        self.show = self.show  # type: ignore[method-assign]

    def show(self) -> None:
        """Send what has changed.

        Only one runs at a time. One that a callback starts meanwhile returns at once, and the
        interrupted one does its work before returning.
        """
        # Keep this function small: over 11 words of locals and stack, MicroPython takes them from the heap.
        global _busy
        if _busy:
            if self not in _waiting:
                _waiting.append(self)
            return
        while True:
            try:
                _busy = True
                for _ in self._task:
                    _busy = False
                    if not _waiting:
                        return
                    break
                else:
                    if not self._open:
                        self._check()
                    self._task = self._frames()
                    continue
            except:  # bare, since a test of the type is a branch, where a second Ctrl-C can land
                _busy = False
                raise
            try:
                self = _waiting.pop(0)
            except IndexError:  # a callback got there first
                return

    def sleep(self) -> None:
        """Go dark and shut down, keeping the levels."""
        self._check()
        self._wanted[_AWAKE] = 0
        self.show()

    def wake(self) -> None:
        """Light up again, with the levels as they are now."""
        self._check()
        self._wanted[_AWAKE] = 1
        self.show()

    def refresh(self) -> None:
        """Send the whole state again, to a chip that lost power."""
        self._check()
        self._task = ()
        self.show()

    def deinit(self) -> None:
        """Go dark, shut down and free the resources. If a write fails, it can be called again."""
        if self._open:
            self._wanted[_AWAKE], self._live = 0, False
            self.show()

    @property
    def gamma(self) -> "bytes | None":
        """The PWM value for each of the 256 levels, or None for no correction."""
        return self._gamma if type(self._gamma) is bytes else None

    @gamma.setter
    def gamma(self, value: "Any") -> None:
        self._check()
        if value is None:
            value = bytearray(range(256))
        elif type(value) is not bytes or len(value) != 256:
            value = bytes(load("_core.checks").take("gamma", value, 256, 256))
        self._gamma: Any = value
        if self.auto_write:
            self.show()

    @property
    def brightness(self) -> float:
        """0.0 to 1.0. It scales the levels before gamma, and leaves `buf` as it is."""
        return getattr(self._stages, "brightness", 1.0)

    @brightness.setter
    def brightness(self, value: float) -> None:
        self._tune("brightness", value, value == 1)

    @property
    def trim(self) -> "tuple[int, ...] | None":
        """None, or a factor from 0 to 255 for each channel, applied after gamma. A shorter sequence repeats."""
        return getattr(self._stages, "trim", None)

    @trim.setter
    def trim(self, value: "Any") -> None:
        self._tune("trim", value, value is None)

    @property
    def max_milliamps(self) -> "float | None":
        """None, or a budget for the LED current. A frame that would exceed it is scaled to fit."""
        return getattr(self._stages, "max_milliamps", None)

    @max_milliamps.setter
    def max_milliamps(self, value: "float | None") -> None:
        self._tune("max_milliamps", value, value is None)

    @property
    def milliamps(self) -> float:
        """The LED current of the frame on show, by the datasheet's formula."""
        return load("_core.stages").milliamps(self)

    def _tune(self, name: str, value: "Any", default: bool) -> None:
        self._check()
        if self._stages or not default:
            load("_core.stages").tune(self, name, value)
        if self.auto_write:
            self.show()

    def _gain(self, data: bytearray) -> int:
        return 1

    def _finish(self) -> None:
        """For `_frames` to call when the chip is dark: the second half of `deinit()`."""
        if not self._live:
            self._close()
            self._open, self._task = False, ()
            if self in _waiting:  # a callback's deinit() landed in a sleep(), which has now done its work
                _waiting.remove(self)
