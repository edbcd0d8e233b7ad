"""The IS31FL3193, also sold as the SN3193: three channels over I2C, which can breathe unattended."""

from ._core.checks import whole
from ._core.i2c import I2CChip, guarded
from ._core.lock import locked
from ._core.row import HELP
from ._ports import const
from ._ports.clock import TICKS, ticks_ms
from .drivers import is31fl3193 as _drivers
from .gamma import DEFAULT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, overload

    from ._types import Animation, Bus, Gamma, Pin, Times, TimesUsed

_CURRENTS = [(milliamps, int(2 * milliamps)) for milliamps in _drivers.MILLIAMPS]  # each with its `_gain`
_TIMES = "rise", "hold", "fall", "off", "delay"
_PLAYING = {"steady": "", "breathe": "breathing", "ramp_up": "ramped up", "ramp_down": "ramped down"}
_STEADY = "steady", bytes(9), 0
_DARK = bytes(3)
_SHORTEST_RISE = 0.13


def _longest(times: "TimesUsed") -> float:
    return max(times) if isinstance(times, tuple) else times


class IS31FL3193(I2CChip):
    """`address` follows the AD pin: GND 0x68, SCL 0x69, SDA 0x6A, VDD 0x6B.

    The chip starts awake and dark. With `reset=False` nothing is sent until the first `show()`, so one that
    is lit or breathing carries on.
    """

    _help = HELP

    def __init__(
        self,
        i2c: "Bus",
        *,
        address: int = _drivers.ADDRESS,
        current: float = 17.5,
        sdb: "Pin | None" = None,
        reset: bool = True,
        gamma: "Gamma" = DEFAULT,
        brightness: float = 1,
        auto_write: bool = True,
    ) -> None:
        driver = _drivers.IS31FL3193(guarded(i2c), address=address, current=current, gamma=None, reset=False)
        self._set_up(driver, gamma, brightness, False)
        self._count_milliamps = 0.5 / 256  # `_gain` is the current in halves of a milliamp, since a float allocates
        self.current = current
        self.auto_write = auto_write
        self._gain = self._current[1]
        self._mark: int | None = None
        self._program = self._program_given = _STEADY  # a mode, its time registers, and for a ramp its milliseconds
        self._begun_at = 0
        self._holding = False
        self._connect(i2c, sdb, reset)

    @property
    def current(self) -> float:
        """Each output's full current in mA: 5, 10, 17.5, 30 or 42."""
        return self._current[0]

    @current.setter
    def current(self, value: float) -> None:
        self._check()
        self._current: tuple[float, int] = _CURRENTS[_drivers.encode_current(value)]
        self._changed(self.auto_write)

    @property
    def mark(self) -> "int | None":
        """None, or the channel whose breath the V_BM pin marks: low from the end of its rise to the end of its fall."""
        return self._mark

    @mark.setter
    def mark(self, channel: "int | None") -> None:
        self._check()
        self._mark = None if channel is None else whole("mark, if not None,", channel, 0, self._size - 1)
        self._changed(self.auto_write)

    def breathe(
        self, rise: "Times" = 1.04, hold: "Times" = 0, fall: "Times" = 1.04, off: "Times" = 0, delay: "Times" = 0
    ) -> "tuple[TimesUsed, ...]":
        """Let the chip breathe by itself, up to its levels, or in the colour of the verb that this replaces.

        Each time is in seconds: one number, or three, one for each channel. It snaps to the nearest
        that the chip has. Returns the five that were used, in the order of the arguments.
        """
        registers, used = self._encode(rise=rise, hold=hold, fall=fall, off=off, delay=delay)
        self._replace_verbs("breathe", registers, 0)
        return tuple([used[name] for name in _TIMES])

    if TYPE_CHECKING:

        @overload
        def ramp_up(self, rise: float = ...) -> float: ...
        @overload
        def ramp_up(self, rise: Iterable[float]) -> tuple[float, ...]: ...

    def ramp_up(self, rise: "Times" = 1.04) -> "TimesUsed":
        """Rise to the levels and stay lit. Returns the time used."""
        registers, used = self._encode(rise=rise)
        self._replace_verbs("ramp_up", registers, _longest(used["rise"]))
        return used["rise"]

    if TYPE_CHECKING:

        @overload
        def ramp_down(self, fall: float = ...) -> float: ...
        @overload
        def ramp_down(self, fall: Iterable[float]) -> tuple[float, ...]: ...

    def ramp_down(self, fall: "Times" = 1.04) -> "TimesUsed":
        """Fall from the levels and stay dark. Returns the time used.

        The chip runs one whole breath for this, so its shortest rise, 0.13 s, comes first.
        """
        registers, used = self._encode(fall=fall)
        self._replace_verbs("ramp_down", registers, _SHORTEST_RISE + _longest(used["fall"]))
        return used["fall"]

    def steady(self) -> None:
        """Go back to plain PWM."""
        self._check()
        self._program = _STEADY
        self._changed(True)

    def _encode(self, **times: "Times") -> "tuple[bytes, dict[str, Any]]":
        """The registers for some of a breath's times, and all five as the chip will use them."""
        for name, given in times.items():
            if isinstance(given, str) or hasattr(given, "rgb_bytes"):
                advice = "the chip breathes up to its levels, so call on(%r) first, or use pulse(%r)" % (given, given)
                raise TypeError("%s is a time in seconds, not %r: %s" % (name, given, advice))
        registers, used = _drivers.encode_times(**times)
        return registers, dict(zip(_TIMES, used))

    def _replace_verbs(self, mode: str, registers: bytes, seconds: float) -> None:
        """Play a program in the place of the effects on this chip."""
        self._check()
        ended = locked(self._end_verbs, None)
        try:
            self._play(mode, registers, seconds)
        finally:
            if self._runner:
                self._runner.after_verb(ended, self._chips)

    def _end_verbs(self, _: None) -> "list[Animation]":
        """A verb's effect leaves its colour, since its last frame may have been dark."""
        ended: list[Any] = self._end_effects(self._all_effects())
        for effect in ended:
            spans, value = effect._paints[0] if effect._from_verb else ((), 0)
            for owner, shift, _position, at, step, count in spans:
                for i in range(count if owner is self else 0):
                    self.buf[at + i * step] = (value >> shift) & 0xFF
        return ended

    def _play(self, mode: str, registers: bytes, seconds: float = 0) -> None:
        try:
            self._program = mode, registers, round(1000 * seconds)
            self._changed(True)
        except:  # ask anew, so that the next `show()` plays a ramp, and does not take it for over
            self._program = mode, registers, round(1000 * seconds)
            raise

    def _hold(self, holding: bool) -> None:
        """While holding, `show()` sends levels and leaves them waiting. The first one after makes them live."""
        self._holding = holding
        self._changed(False)

    def _is_over(self) -> bool:
        """Whether the time of the ramp that the driver is playing has passed. A breath's never does."""
        mode, _, ramp_ms = self._program_given
        return mode != "breathe" and (ticks_ms() - self._begun_at) & TICKS >= ramp_ms

    def _own_levels(self) -> "bytes | bytearray":
        is_down = self._program[0] == "ramp_down" and (not self._driver.playing or self._is_over())
        return _DARK if is_down else self.buf

    @property
    def _playing(self) -> str:  # type: ignore[override]
        return _PLAYING[self._program[0]]

    def _stop_playing(self, only_ramps: bool) -> None:
        mode = self._program[0]
        if mode == "ramp_down":  # the verb starts from the dark in which that ends
            self._fill(0)
        if mode != "steady" and not (only_ramps and mode == "breathe"):
            self._program = _STEADY
            self._changed(False)

    def _hand_over(self) -> None:
        """The driver gets only what has changed, since each setting makes it send everything."""
        driver, program = self._driver, self._program
        if self._gain != self._current[1]:
            milliamps, gain = self._current
            driver.current = milliamps
            self._gain = gain
        if driver.mark != self._mark:
            driver.mark = self._mark
        if program is not self._program_given:
            driver.play(program[0], program[1])
            self._program_given = program
        covered = False
        if program is not _STEADY:
            self._changed(False)  # every `show()` must come here, to see whether a layer has come or gone
            covered = self._overlays is not None and self._overlays.cover_any()
        driver.suspend(breath=covered, update=self._holding and not covered)
        if not driver.playing:
            self._begun_at = ticks_ms()

    def _send_again(self, after_failure: bool) -> None:
        if self._driver.playing and not (after_failure or self._is_over()):
            self._driver.ping()  # the whole state would restart a breath, or cut a ramp short
        else:
            self._begun_at = ticks_ms()  # of a ramp that an outage has kept waiting
            super()._send_again(after_failure)


class SN3193(IS31FL3193):
    """The same part as the IS31FL3193, under its first maker's name."""

    _help = HELP
