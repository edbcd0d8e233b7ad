"""The part of MicroPython's `machine` that a firmware with lights needs, behaving as a Pico's does."""

import _link
import _protocol
import _rules

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__tracebackhide__ = True

_EIO, _ENODEV = 5, 19
_PIN_NANOSECONDS = 100  # far faster than any board, so that only a driver's own delays pace it
_MANY_SOURCES = 32
_LONGEST_WATCHDOG = 8388  # ms, on a Pico
_BUFFERS = bytes, bytearray, memoryview
_pins: "dict[Any, Pin]" = {}
_freq = 125_000_000
_interrupts = 0  # how many pin handlers have run

PWRON_RESET, HARD_RESET, WDT_RESET, DEEPSLEEP_RESET, SOFT_RESET = 1, 2, 3, 4, 5
_reset_cause = PWRON_RESET


class Pin:
    IN, OUT, OPEN_DRAIN = 0, 1, 2
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8

    _number: int
    _mode = IN
    _pull: "int | None" = PULL_DOWN
    _level = 0
    _handler: "Any" = None
    due = None

    def __new__(cls, number: "int | str", *args: "Any", **kwargs: "Any") -> "Any":
        number = _number_of(number)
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
            self._announce()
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
        changed = handler or self._handler
        self._handler, self._trigger, self._seen = handler, trigger, self._input()
        if changed:
            self._announce()
        if self not in _link.sources:
            _link.sources.append(self)

    def poll(self) -> None:
        global _interrupts
        if self._input() != self._seen:
            self._seen ^= 1
            if self._handler and self._trigger & (Pin.IRQ_RISING if self._seen else Pin.IRQ_FALLING):
                _interrupts += 1
                _link.call(self._handler, self)

    def _announce(self) -> None:
        flags = _protocol.HAS_HANDLER if self._handler else 0
        if not self._pull and self._mode != Pin.OUT:
            flags |= _protocol.NO_PULL
        _link.post(_protocol.INPUT, self._number, self._resting() | flags)

    def _resting(self) -> int:
        """A pin with no pull of its own is taken to have a pull-up outside."""
        return 0 if self._pull == Pin.PULL_DOWN else 1

    def _input(self) -> int:
        if _link.low >> self._number & 1:
            return 0
        return _link.high >> self._number & 1 or self._resting()


def _number_of(pin: "Any") -> int:
    """A pin's number, given that, its name or the pin itself."""
    if isinstance(pin, Pin):
        return pin._number
    if isinstance(pin, str):
        digits = "25" if pin == "LED" else pin[4 if pin.startswith("GPIO") else 2 :]
        if not (digits.isdigit() and (pin == "LED" or pin.startswith("GP"))):
            raise ValueError('unknown named pin "%s"' % pin)
        pin = int(digits)
    if not isinstance(pin, int) or not 0 <= pin < (30 if _rules.pico else 49):
        raise ValueError("invalid pin")
    return pin


class I2C:
    _ABSENT = _EIO

    def __init__(self, id: int = 0, freq: int = 400_000, *, scl: "Any" = None, sda: "Any" = None, timeout: int = 0):
        if id not in (0, 1):
            raise ValueError(f"I2C({id}) doesn't exist")
        for name, pin, odd in (("SCL", scl, 1), ("SDA", sda, 0)):  # an RP2040's pins repeat SDA0, SCL0, SDA1, SCL1
            if _rules.pico and pin is not None and _number_of(pin) & 3 != id << 1 | odd:
                raise ValueError("bad %s pin" % name)
        if _rules.whole(freq) > 400_000:
            raise ValueError("the simulated chips take 400 kHz at most")
        self._bus = id
        self._byte_nanoseconds = 9_000_000_000 // freq

    def __repr__(self) -> str:
        return f"I2C({self._bus})"

    def writeto(self, address: int, buffer: "Any", stop: bool = True) -> int:
        if not isinstance(buffer, _BUFFERS):
            buffer = _bytes_of(buffer)
        return self._transfer(_protocol.WRITE, address, buffer)

    def writeto_mem(self, address: int, register: int, buffer: "Any") -> None:
        self.writeto(address, bytes([register]) + _bytes_of(buffer))

    def writevto(self, address: int, buffers: "Any", stop: bool = True) -> int:
        return self.writeto(address, b"".join(_bytes_of(buffer) for buffer in buffers))

    def readfrom(self, address: int, *_: "Any") -> None:
        self._transfer(_protocol.READ, address, b"")  # a chip objects, and nothing else answers

    readfrom_into = readfrom_mem = readfrom_mem_into = readfrom

    def scan(self) -> "list[int]":
        found = range(0x08, 0x78)
        return [a for a in found if _link.ask(_protocol.WRITE, self._bus << 8 | a) == _protocol.OK]

    def _transfer(self, request: int, address: int, buffer: "Any") -> int:
        _link.raise_signal()
        status = _link.ask(request, self._bus << 8 | address, len(buffer), buffer)
        count = _link.value()  # now, since a callback may use the link while the transfer's time passes
        _link.spend((len(buffer) + 1) * self._byte_nanoseconds)
        if status != _protocol.OK:
            raise OSError(self._ABSENT if status == _protocol.NO_DEVICE else _EIO)
        return count


def _bytes_of(buffer: "Any") -> bytes:
    if isinstance(buffer, str):
        return buffer.encode()
    try:
        return bytes(memoryview(buffer))
    except TypeError:
        raise TypeError("object with buffer protocol required")


class SoftI2C(I2C):
    _ABSENT = _ENODEV

    def __init__(self, scl: "Pin | int", sda: "Pin | int", *, freq: int = 400_000, timeout: int = 0) -> None:
        _number_of(scl)
        super().__init__(_number_of(sda) >> 1 & 1, freq=freq)  # the bus that an RP2040 has on that pin


class SPI:
    """Nothing answers on it, so it reads zeros."""

    MSB, LSB = 1, 0
    _DEFAULT_PINS = (18, 19), (10, 11)  # SCK and MOSI
    _buses: "dict[int, SPI]" = {}

    _sck: int
    _mosi: "int | None"
    _baudrate, _polarity, _phase = 0, 0, 0
    _resting: "int | None" = None  # the level that SCK was last given

    def __new__(cls, id: int = 0, *args: "Any", **kwargs: "Any") -> "Any":
        if id not in ((0, 1) if _rules.pico else (0, 1, 2)):
            raise ValueError(f"SPI({id}) doesn't exist")
        if id not in SPI._buses:
            bus = SPI._buses[id] = object.__new__(cls)
            bus._sck, bus._mosi = SPI._DEFAULT_PINS[id & 1]
        return SPI._buses[id]

    def __init__(
        self, id: int = 0, baudrate: int = 0, *, sck: "Any" = None, mosi: "Any" = None, miso: "Any" = None, **mode: int
    ) -> None:
        for name, pin, role in (("SCK", sck, 2), ("MOSI", mosi, 3), ("MISO", miso, 0)):
            if _rules.pico and pin is not None and _rules.spi_bus(_number_of(pin), role) != id:
                raise ValueError("bad %s pin" % name)
        self._name = "SPI(%d, " % id
        self._sck = self._sck if sck is None else _number_of(sck)
        self._mosi = self._mosi if mosi is None else _number_of(mosi)
        if baudrate or mode or sck is not None or mosi is not None or not self._baudrate:
            self._polarity = self._phase = 0
            self.init(baudrate or 1_000_000, **mode)

    @classmethod
    def _on(cls, sck: int, mosi: "int | None") -> "Any":
        """A bus of its own, for CircuitPython's."""
        bus = object.__new__(cls)
        bus._sck, bus._mosi = sck, mosi
        bus.init(250_000)
        return bus

    def __repr__(self) -> str:
        settings = self._name, self._baudrate, self._polarity, self._phase, self._sck, self._mosi
        return "%sbaudrate=%d, polarity=%d, phase=%d, sck=%d, mosi=%s)" % settings

    def init(
        self, baudrate: int = -1, *, polarity: int = -1, phase: int = -1, bits: int = 8, firstbit: int = MSB
    ) -> None:
        if bits != 8 or firstbit != SPI.MSB:
            raise NotImplementedError("the simulated SPI sends 8 bits, MSB first")
        if _rules.whole(baudrate) > 0:
            self._baudrate = self._rounded_down(baudrate)
        self._polarity = self._polarity if polarity < 0 else polarity
        self._phase = self._phase if phase < 0 else phase
        if self._mosi is not None and self._polarity != self._resting:
            _link.post(_protocol.PIN, self._sck, self._polarity)
            _link.spend(_PIN_NANOSECONDS)
            if self._resting is None:
                _link.post(_protocol.PIN, self._mosi, _protocol.LOW)
            self._resting = self._polarity
        _link.spend(10_000)

    def deinit(self) -> None:
        pass

    def write(self, buffer: "Any") -> None:
        if not isinstance(buffer, bytearray):
            buffer = _bytes_of(buffer)
        half_bit = (500_000_000 - 1) // self._baudrate + 1
        if self._mosi is not None:
            bus = half_bit << 24 | self._polarity << 17 | self._phase << 16 | self._mosi << 8 | self._sck
            _link.post(_protocol.SHIFT, bus, len(buffer), buffer)
        _link.spend(16 * half_bit * len(buffer))

    def read(self, count: int, write: int = 0) -> bytes:
        self.write(bytes([write]) * count)
        return bytes(count)

    def readinto(self, buffer: "Any", write: int = 0) -> None:
        buffer[:] = self.read(len(buffer), write)

    def write_readinto(self, source: "Any", target: "Any") -> None:
        if len(source) != len(target):
            raise ValueError("buffers must be the same length")
        self.write(source)
        target[:] = bytes(len(target))

    def _rounded_down(self, baudrate: int) -> int:
        return 24_000_000 // ((24_000_000 - 1) // baudrate + 1)


class SoftSPI(SPI):
    def __new__(cls, *args: "Any", **kwargs: "Any") -> "Any":
        return object.__new__(cls)

    def __init__(
        self, baudrate: int = 500_000, *, sck: "Any" = None, mosi: "Any" = None, miso: "Any" = None, **mode: int
    ) -> None:
        if sck is None or mosi is None or miso is None:
            raise ValueError("must specify all of sck/mosi/miso")
        self._name, self._sck, self._mosi = "SoftSPI(", _number_of(sck), _number_of(mosi)
        self.init(baudrate, **mode)

    def _rounded_down(self, baudrate: int) -> int:
        """Half a bit is a whole number of microseconds."""
        return 500_000 // ((500_000 - 1) // baudrate + 1)


class Timer:
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: int = -1, **settings: "Any") -> None:
        if _rules.pico and id != -1:
            raise ValueError("Timer doesn't exist")
        self.due: int | None = None
        if len(_link.sources) > _MANY_SOURCES:  # as when a program makes a new timer for each press
            _link.sources = [each for each in _link.sources if not isinstance(each, Timer) or each.due is not None]
        _link.sources.append(self)  # here, so that `init` allocates nothing
        if settings:
            self.init(**settings)

    def init(
        self,
        *,
        mode: int = PERIODIC,
        period: int = 1000,
        tick_hz: int = 1000,
        freq: float = 0,
        callback: "Any" = None,
        hard: bool = False,
    ) -> None:
        self._mode, self._callback = mode, callback
        self._period = round(1e9 / freq) if freq else _rules.whole(period) * (1_000_000_000 // tick_hz)
        self.due = _link.now + self._period
        if self not in _link.sources:
            _link.sources.append(self)

    def deinit(self) -> None:
        self.due = None

    def poll(self) -> None:
        if self.due is not None and _link.now >= self.due:
            self.due = max(self.due + self._period, _link.now) if self._mode == Timer.PERIODIC else None
            if self._callback:
                _link.call(self._callback, self)


class WDT:
    """The host keeps its time, and ends the run if it is not fed."""

    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        if id != 0:
            raise ValueError("WDT(%d) doesn't exist" % id)
        if _rules.whole(timeout) > _LONGEST_WATCHDOG and _rules.pico:
            raise ValueError("timeout exceeds %d" % _LONGEST_WATCHDOG)
        if timeout <= 0:
            raise ValueError("WDT timeout too short")
        self._timeout = timeout * 1_000_000
        self.feed()

    def feed(self) -> None:
        _link.spend(10_000)
        _link.post(_protocol.FEED, self._timeout)

    def _stop(self) -> None:
        _link.post(_protocol.FEED, 0)


class PWM:
    """It keeps its settings, and drives nothing."""

    def __init__(self, pin: "Pin | int", **settings: "Any") -> None:
        self._pin = pin if isinstance(pin, Pin) else Pin(pin)
        self._freq, self._duty = 1907, 0  # a Pico's slice, as it starts
        self.init(**settings)

    def init(
        self,
        *,
        freq: "int | None" = None,
        duty: "int | None" = None,
        duty_u16: "int | None" = None,
        duty_ns: "int | None" = None,
        invert: bool = False,
    ) -> None:
        self.freq(freq)
        self.duty(duty)
        self.duty_u16(duty_u16)
        self.duty_ns(duty_ns)

    def deinit(self) -> None:
        self._duty = 0

    def freq(self, hertz: "int | None" = None) -> "int | None":
        if hertz is None:
            return self._freq
        if _rules.whole(hertz) < (8 if _rules.pico else 1):
            raise ValueError("freq too small")
        self._freq = hertz
        return None

    def duty_u16(self, duty: "int | None" = None) -> "int | None":
        return self._scaled(duty, 65535)

    def duty_ns(self, duty: "int | None" = None) -> "int | None":
        return self._scaled(duty, 1_000_000_000 // self._freq)

    def duty(self, duty: "int | None" = None) -> "int | None":
        """The ESP32's, of ten bits."""
        return self._scaled(duty, 1023)

    def _scaled(self, duty: "int | None", full: int) -> "int | None":
        if duty is None:
            return (self._duty * full + 32767) // 65535
        self._duty = max(0, min(65535, (_rules.whole(duty) * 65535 + full // 2) // full))
        return None


class ADC:
    """It takes a pin, or one of a Pico's channels. The ESP32's settings are taken, and change nothing."""

    CORE_TEMP = 4
    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = range(4)
    WIDTH_12BIT = 12

    def __init__(self, source: "Pin | int", *, atten: int = 0) -> None:
        if isinstance(source, Pin):
            self._number: int | None = source._number
        elif source == ADC.CORE_TEMP:
            self._number = None
        else:
            self._number = Pin(26 + source if source in (0, 1, 2, 3) else source)._number
        if _rules.pico and self._number is not None and self._number < 26:
            raise ValueError("Pin doesn't have ADC capabilities")

    def read_u16(self) -> int:
        _link.sleep(10_000)
        if self._number is None:
            return 14021  # 0.706 V, which is 27 degrees
        _link.ask(_protocol.ANALOG, self._number)
        return _link.value()

    def read(self) -> int:
        return self.read_u16() >> 4

    def read_uv(self) -> int:
        return self.read_u16() * 3_300_000 // 65535

    def atten(self, setting: int) -> None:
        pass

    width = atten


def freq(hertz: int = 0) -> "int | None":
    global _freq
    _freq = hertz or _freq
    return None if hertz else _freq


def idle() -> None:
    _link.sleep(1_000_000)


def unique_id() -> bytes:
    return b"ledchips"


def disable_irq() -> int:
    """Callbacks run only while time passes, so a short critical section is safe as it is."""
    return 0


def enable_irq(state: int) -> None:
    pass


def reset_cause() -> int:
    return _reset_cause


def lightsleep(ms: "int | None" = None) -> None:
    """Pass time, until a pin's handler runs. With no limit and no handler nothing could wake it, so it returns."""
    before = _interrupts
    if ms is not None:
        end = _link.now + _rules.whole(ms) * 1_000_000
        _link.step(end)
        while _link.now < end and _interrupts == before:
            _link.step(end)
    elif any(pin._handler for pin in _pins.values()):
        _link.post(_protocol.WAIT)
        while _interrupts == before:
            _link.step(_link.now + 1_000_000_000)


def deepsleep(ms: "int | None" = None) -> None:
    """Pass time, and then end the program, where a board would restart. The chips carry on."""
    _restart(DEEPSLEEP_RESET, ms if ms is None else _rules.whole(ms))


def reset() -> None:
    _restart(WDT_RESET, 0)  # a Pico resets itself through its watchdog


def soft_reset() -> None:
    _restart(SOFT_RESET, 0)


def _restart(cause: int, ms: "int | None") -> None:
    global _reset_cause
    _reset_cause = cause
    _link.power_down()
    _rules.in_use.clear()
    for pin in _pins.values():
        pin._handler = None
    _link.sleep((ms or 0) * 1_000_000)
    if cause != SOFT_RESET:
        _link.booted = _link.now
    _link.post(_protocol.RESET)
    ending = _link.Restart()
    ending.wakes = ms is not None
    raise ending
