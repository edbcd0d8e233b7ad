"""The IS31FL3193, also sold as the SN3193: three channels over I2C, which can breathe unattended."""

from ._core import row as rows
from ._core.checks import whole
from ._core.i2c import I2CChip, guarded
from ._core.row import HELP
from ._core.turns import in_turn
from ._ports import const
from .drivers import is31fl3193 as _drivers
from .gamma import DEFAULT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any, overload

    from ._types import Animation, Bus, Gamma, Pin, Times, TimesUsed

_CURRENTS = [(milliamps, int(2 * milliamps)) for milliamps in _drivers.MILLIAMPS]  # each with its `_gain`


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
        self._holding = self._is_dark = self._animates = False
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
        return self._driver.mark

    @mark.setter
    def mark(self, channel: "int | None") -> None:
        self._check()
        self._driver.mark = None if channel is None else whole("mark, if not None,", channel, 0, self._size - 1)
        self._changed(self.auto_write)

    def breathe(
        self, rise: "Times" = 1.04, hold: "Times" = 0, fall: "Times" = 1.04, off: "Times" = 0, delay: "Times" = 0
    ) -> "tuple[TimesUsed, ...]":
        """Let the chip breathe by itself, up to its levels, or in the colour of the verb that this replaces.

        Each time is in seconds: one number, or three, one for each channel. It snaps to the nearest
        that the chip has. Returns the five that were used, in the order of the arguments.
        """
        return self._animate(self._driver.breathe, rise=rise, hold=hold, fall=fall, off=off, delay=delay)

    if TYPE_CHECKING:

        @overload
        def ramp_up(self, rise: float = ...) -> float: ...
        @overload
        def ramp_up(self, rise: Iterable[float]) -> tuple[float, ...]: ...

    def ramp_up(self, rise: "Times" = 1.04) -> "TimesUsed":
        """Rise to the levels and stay lit. Returns the time used."""
        return self._animate(self._driver.ramp_up, rise=rise)

    if TYPE_CHECKING:

        @overload
        def ramp_down(self, fall: float = ...) -> float: ...
        @overload
        def ramp_down(self, fall: Iterable[float]) -> tuple[float, ...]: ...

    def ramp_down(self, fall: "Times" = 1.04) -> "TimesUsed":
        """Fall from the levels and stay dark. Returns the time used.

        The chip runs one whole breath for this, so its shortest rise, 0.13 s, comes first.
        """
        return self._animate(self._driver.ramp_down, fall=fall)

    def steady(self) -> None:
        """Go back to plain PWM."""
        self._check()
        self._driver.steady()
        self._changed(True)

    def _animate(self, begin: "Callable[..., Any]", **times: "Times") -> "Any":
        """Call one of the driver's ways to breathe, in the place of the effects on this chip."""
        self._check()
        times = self._checked_times(**times)
        replaced = in_turn(self._end_verbs, None)
        used = begin(**times)
        if replaced:
            replaced._hurry()
        try:
            self._changed(True)
        except:
            begin(**times)  # so that the next `show()` plays a ramp, and does not take it for over
            raise
        return used

    def _end_verbs(self, _: None) -> "Animation | None":
        """End the effects on this chip. A verb's leaves its colour, since its last frame may have been dark."""
        verbs: list[Any] = [effect for effect in rows.animated if effect._touches(self)]
        replaced = self._end_effects(None)
        for effect in verbs:
            if effect._from_verb:
                runs, value = effect._paints[0]
                for owner, shift, _position, at, step, count in runs:
                    for i in range(count if owner is self else 0):
                        self.buf[at + i * step] = (value >> shift) & 0xFF
        return replaced

    def _checked_times(self, **times: "Times") -> "dict[str, Times]":
        """Raise what the driver would, or else give the times back as it will use them."""
        for name, given in times.items():
            if isinstance(given, str) or hasattr(given, "rgb_bytes"):
                advice = "the chip breathes up to its levels, so call on(%r) first, or use pulse(%r)" % (given, given)
                raise TypeError("%s is a time in seconds, not %r: %s" % (name, given, advice))
        used = zip(("rise", "hold", "fall", "off", "delay"), _drivers.encode_times(**times)[1])
        return {name: seconds for name, seconds in used if name in times}

    def _obey(self, keep_breath: bool) -> None:
        mode = self._driver.mode
        if mode == "ramp_down":  # the verb starts from the dark in which that ends
            self._fill(0)
        if mode != "steady" and not (keep_breath and mode == "breathe"):
            self._driver.steady()
            self._changed(False)

    def _hold(self, holding: bool) -> None:
        """While holding, `show()` sends levels and leaves them waiting. The first one after makes them live."""
        self._holding = holding
        self._changed(False)

    def _hand_over(self) -> None:
        driver = self._driver
        driver.current, self._gain = self._current
        self._animates = driver.mode != "steady"  # first, since a callback may cover it from here on
        self._is_dark = driver.mode == "ramp_down"  # beneath a layer, which ends a ramp
        covered = 0
        for sheet in self._sheets:
            covered |= sheet.buf[3] | sheet.buf[4] | sheet.buf[5]  # its flags
        driver.suspend(breath=bool(covered), update=self._holding and not covered)


class SN3193(IS31FL3193):
    """The same part as the IS31FL3193, under its first maker's name."""

    _help = HELP
