"""The host's side of the stand-ins in `guest/`: it carries out their requests on a rig."""

from collections.abc import Callable

from .. import ToolError
from ..guest._plumbing import _protocol as protocol
from ..models import Line
from .rig import MILLISECOND, Input, Rig
from .spi import Format, shift_out

Reply = tuple[int, int, int, int, int]

_LINES = list(Line)


class WatchdogError(ToolError):
    """A watchdog was not fed."""


class Controller:
    def __init__(self, rig: Rig) -> None:
        self.rig = rig
        self.interrupted = False  # set it for a Ctrl-C in the next reply
        self.signal = 0  # set it for that signal in the next reply
        self.uncaught = False  # whether a callback or a task has raised an exception
        self.on_wait: Callable[[], None] | None = None
        self.on_reset: Callable[[], None] | None = None
        self.bites_at: int | None = None  # the watchdog
        self._timeout = 0

    def handle(self, request: int, now: int, a: int, b: int, payload: bytes) -> Reply | None:
        """Carry out a request, and return its reply if it gets one."""
        rig = self.rig
        if self.bites_at is not None and now >= self.bites_at:
            self.bite()
        if request == protocol.PIN:
            rig.drive(a, _LINES[b], now)
            return None
        rig.advance(now)
        if request == protocol.SLEEP:
            self._sleep(a)
            return self._answer(protocol.OK, 0)
        if request in (protocol.WRITE, protocol.READ):
            return self._answer(*self._transfer(a >> 8, a & 0xFF, payload, request == protocol.READ))
        if request == protocol.ANALOG:
            return self._answer(protocol.OK, round(65535 * rig.analog(a)))
        if request == protocol.INPUT:
            rig.watched[a] = Input(resting=b & 1, has_handler=bool(b & protocol.HAS_HANDLER))
            if b & protocol.NO_PULL:
                rig.read_without_pull(a)
        elif request == protocol.SHIFT:
            bus = Format(sck=a & 0xFF, mosi=a >> 8 & 0xFF, polarity=a >> 17 & 1, phase=a >> 16 & 1, half_bit=a >> 24)
            shift_out(rig, bus, payload, now)
        elif request == protocol.FEED:
            self._timeout, self.bites_at = a, now + a if a else None
        elif request == protocol.UNCAUGHT:
            self.uncaught = True
        elif request == protocol.WAIT and self.on_wait:
            self.on_wait()
        elif request == protocol.RESET and self.on_reset:
            self.on_reset()
        return None

    def reply(self, status: int, value: int) -> Reply:
        low = high = 0
        for pin, level in self.rig.inputs().items():
            low |= (not level) << pin
            high |= (level and pin in self.rig.levels) << pin  # V_BM only pulls down
        return status, self.rig.now, value, low, high

    def is_quiet(self) -> bool:
        """Whether a sleep would now do nothing but move the clock."""
        return not (self.rig.eventful() or self.interrupted or self.signal or self.bites_at is not None)

    def bite(self) -> None:
        """Let the watchdog's time run out."""
        assert self.bites_at is not None
        when, self.bites_at = self.bites_at, None
        raise WatchdogError(
            f"At {when / 1e9:.3f} s the watchdog reset the board: it was not fed for {self._timeout // MILLISECOND} ms."
        )

    def _answer(self, status: int, value: int) -> Reply:
        if self.interrupted:
            self.interrupted, status = False, protocol.INTERRUPT
        if self.signal:
            self.signal, status = 0, status | self.signal << 8
        return self.reply(status, value)

    def _sleep(self, until: int) -> None:
        """Pass time, but wake the guest early when one of its inputs changes."""
        rig, inputs = self.rig, self.rig.inputs()
        if self.bites_at is not None:
            until = min(until, self.bites_at)
        while rig.now < until and not self.interrupted and not self.signal:
            rig.advance(min(until, rig.now + MILLISECOND) if rig.eventful() else until)
            if rig.now < until and rig.inputs() != inputs:
                break
        if self.bites_at is not None and rig.now >= self.bites_at:
            self.bite()

    def _transfer(self, number: int, address: int, data: bytes, read: bool) -> tuple[int, int]:
        bus, now, count = self.rig.buses[number], self.rig.now, 0
        status = protocol.OK if bus.start(address, read, now) else protocol.NO_DEVICE
        while status == protocol.OK and count < len(data) and bus.write(data[count], now):
            count += 1
        if bus.struck:
            status = {"error": protocol.BUS_ERROR, "interrupt": protocol.INTERRUPT}.get(bus.struck.kind, status)
        return status, count
