"""The part of MicroPython's `machine` that lighting needs, behaving as a Pico's does."""

import _link
import _protocol

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_EIO, _ENODEV = 5, 19
_PIN_NANOSECONDS = 100  # far faster than any board, so that only a driver's own delays pace it
_pins: "dict[Any, Pin]" = {}
_freq = 125_000_000


class Pin:
    IN, OUT, OPEN_DRAIN = 0, 1, 2
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8

    _number: int
    _mode = IN
    _pull: "int | None" = PULL_DOWN
    _level = 0
    due = None

    def __new__(cls, number: "int | str", *args: "Any", **kwargs: "Any") -> "Any":
        number = 25 if number == "LED" else number
        if not isinstance(number, int) or not 0 <= number < 49:
            raise ValueError("invalid pin")
        if number not in _pins:
            pin = _pins[number] = object.__new__(cls)
            pin._number, pin._mode, pin._pull, pin._level = number, Pin.IN, Pin.PULL_DOWN, 0
        return _pins[number]

    def __init__(self, number: "int | str", *args: "Any", **kwargs: "Any") -> None:
        if args or kwargs:
            self.init(*args, **kwargs)

    def __repr__(self) -> str:
        return f"Pin(GPIO{self._number})"

    def init(self, mode: "int | None" = None, pull: "int | None" = None, *, value: "Any" = None) -> None:
        if mode is not None:
            self._mode = mode
        self._pull = pull
        self.value(self._level if value is None else value)

    def value(self, level: "Any" = None) -> "Any":
        _link.spend(_PIN_NANOSECONDS)
        if level is None:
            if self._mode == Pin.OUT:
                return self._level
            _link.sleep(10_000)
            return self._input()
        self._level = state = 1 if level else 0
        if self._mode == Pin.IN or (self._mode == Pin.OPEN_DRAIN and level):
            state = _protocol.PULLED if self._pull else _protocol.RELEASED
        _link.post(_protocol.PIN, self._number, state)
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    high, low = on, off

    def toggle(self) -> None:
        self.value(not self._level)

    def irq(self, handler: "Any" = None, trigger: int = IRQ_FALLING | IRQ_RISING, hard: bool = False) -> None:
        self._handler, self._trigger, self._seen = handler, trigger, self._input()
        if self not in _link.sources:
            _link.sources.append(self)

    def poll(self) -> None:
        if self._input() != self._seen:
            self._seen ^= 1
            if self._handler and self._trigger & (Pin.IRQ_RISING if self._seen else Pin.IRQ_FALLING):
                self._handler(self)

    def _input(self) -> int:
        return 0 if _link.low >> self._number & 1 else 1


class I2C:
    _ABSENT = _EIO

    def __init__(self, id: int = 0, *, scl: "Any" = None, sda: "Any" = None, freq: int = 400_000, timeout: int = 0):
        if id not in (0, 1):
            raise ValueError(f"I2C({id}) doesn't exist")
        if freq > 400_000:
            raise ValueError("the simulated chips take 400 kHz at most")
        self._bus = id
        self._byte_nanoseconds = 9_000_000_000 // freq

    def __repr__(self) -> str:
        return f"I2C({self._bus})"

    def writeto(self, address: int, buffer: "Any", stop: bool = True) -> int:
        return self._transfer(_protocol.WRITE, address, buffer)

    def writeto_mem(self, address: int, register: int, buffer: "Any") -> None:
        self.writeto(address, bytes([register]) + bytes(buffer))

    def writevto(self, address: int, buffers: "Any", stop: bool = True) -> int:
        return self.writeto(address, b"".join(bytes(buffer) for buffer in buffers))

    def readfrom(self, address: int, *_: "Any") -> None:
        self._transfer(_protocol.READ, address, b"")  # a chip objects, and nothing else answers

    readfrom_into = readfrom_mem = readfrom_mem_into = readfrom

    def scan(self) -> "list[int]":
        found = range(0x08, 0x78)
        return [a for a in found if _link.ask(_protocol.WRITE, self._bus << 8 | a) == _protocol.OK]

    def _transfer(self, request: int, address: int, buffer: "Any") -> int:
        status = _link.ask(request, self._bus << 8 | address, len(buffer), buffer)
        _link.spend((len(buffer) + 1) * self._byte_nanoseconds)
        if status != _protocol.OK:
            raise OSError(self._ABSENT if status == _protocol.NO_DEVICE else _EIO)
        return _link.value()


class SoftI2C(I2C):
    _ABSENT = _ENODEV

    def __init__(self, scl: Pin, sda: Pin, *, freq: int = 400_000, timeout: int = 0) -> None:
        super().__init__(sda._number >> 1 & 1, freq=freq)  # the bus that an RP2040 has on that pin


class Timer:
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: int = -1, **settings: "Any") -> None:
        self.due: int | None = None
        _link.sources.append(self)
        if settings:
            self.init(**settings)

    def init(
        self, *, mode: int = PERIODIC, period: int = 1000, freq: float = 0, callback: "Any" = None, hard: bool = False
    ) -> None:
        self._mode, self._callback = mode, callback
        self._period = round(1e9 / freq) if freq else period * 1_000_000
        self.due = _link.now + self._period

    def deinit(self) -> None:
        self.due = None

    def poll(self) -> None:
        if self.due is not None and _link.now >= self.due:
            self.due = max(self.due + self._period, _link.now) if self._mode == Timer.PERIODIC else None
            if self._callback:
                self._callback(self)


def freq(hertz: int = 0) -> "int | None":
    global _freq
    _freq = hertz or _freq
    return None if hertz else _freq


def idle() -> None:
    _link.sleep(1_000_000)


def lightsleep(ms: "int | None" = None) -> None:
    """Pass time. Nothing here could wake a board that sleeps without a limit, so that returns at once."""
    _link.sleep((ms or 0) * 1_000_000)


def deepsleep(ms: "int | None" = None) -> None:
    """Pass time, and then end the program, where a board would restart. The chips carry on."""
    _link.sources.clear()
    lightsleep(ms)
    raise SystemExit
