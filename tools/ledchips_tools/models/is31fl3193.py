"""The IS31FL3193, also sold as the SN3193.

The datasheet does not give a ramp's shape, or say what starts a breath. Here ramps are straight,
and a breath starts when the times are loaded, when one-shot mode begins, and on waking.
"""

from .base import ChipError, I2CModel

_SECONDS = [0, 0.13, 0.26, 0.52, 1.04, 2.08, 4.16, 8.32, 16.64, 33.28, 66.56]
_T0, _T1_T2, _T3_T4 = [0x0A, 0x0B, 0x0C], [0x10, 0x11, 0x12], [0x16, 0x17, 0x18]
_BITS = (
    {0x00: 0x21, 0x01: 0x37, 0x02: 0x20, 0x03: 0x1C, 0x04: 0xFF, 0x05: 0xFF, 0x06: 0xFF, 0x1D: 0x07}
    | dict.fromkeys(_T0, 0xF0)
    | dict.fromkeys(_T1_T2 + _T3_T4, 0xFE)
)


class IS31FL3193(I2CModel):
    name = "IS31FL3193"

    def __init__(self, address: int = 0x68) -> None:
        self.address = address
        self.started = 0
        updates = {0x07: [0x04, 0x05, 0x06, 0x1D], 0x1C: _T0 + _T1_T2 + _T3_T4}
        super().__init__(_BITS, {0x00: 0x01, 0x1D: 0x07}, updates, reset=0x2F)

    def _store(self, register: int, value: int, now: int) -> None:
        if (
            (register in (0x07, 0x1C, 0x2F) and value != 0)
            or (register == 0x01 and value & 3 == 3)
            or (register in _T0 and value >> 4 > 10)
            or (register in _T1_T2 and value >> 1 & 15 > 8)
            or (register in _T3_T4 and value >> 1 & 15 > 10)
        ):
            raise ChipError(f"{self.name}: {value:#04x} is a reserved code in register {register:#04x}")
        if register == 0x1C or (register in (0x00, 0x02) and value != self.live[register]):
            self.started = now
        super()._store(register, value, now)

    @property
    def awake(self) -> bool:
        return self.sdb and self.live[0x00] == 0x20

    @property
    def enabled(self) -> int:
        return self.live[0x1D]

    @property
    def current(self) -> float:
        code = self.live[0x03] >> 2
        return 17.5 if code & 4 else (42, 10, 5, 30)[code]

    @property
    def mode(self) -> str:
        if not self.live[0x02] & 0x20:
            return "steady"
        if not self.live[0x01] & 0x20:
            return "breathe"
        return "ramp_down" if self.live[0x01] & 0x10 else "ramp_up"

    @property
    def mark(self) -> int | None:
        return self.live[0x01] & 3 if self.live[0x01] & 4 else None

    def times(self, channel: int) -> list[float]:
        """T0 to T4, in seconds."""
        t0, t12, t34 = (self.live[registers[channel]] for registers in (_T0, _T1_T2, _T3_T4))
        codes = t0 >> 4, (t12 >> 5) + 1, t12 >> 1 & 15, (t34 >> 5) + 1, t34 >> 1 & 15
        return [_SECONDS[code] for code in codes]

    def _breath(self, channel: int, now: int) -> tuple[float, bool]:
        """The envelope, 0 to 1, and whether the breath is between the ends of T1 and T3."""
        if self.mode == "steady":
            return 1, False
        delay, rise, hold, fall, off = self.times(channel)
        t = max(0.0, (now - self.started) / 1e9 - delay)
        if self.mode == "breathe":
            t %= rise + hold + fall + off
        if t < rise:
            return t / rise, False
        if t < rise + hold or self.mode == "ramp_up":
            return 1, True
        if t < rise + hold + fall:
            return 1 - (t - rise - hold) / fall, True
        return 0, False

    def vbm(self, now: int) -> bool:
        """The level of the breathing mark pin."""
        return not (self.awake and self.mark is not None and self._breath(self.mark, now)[1])

    def light(self, now: int) -> list[int]:
        on = self.enabled if self.awake else 0
        return [round(self.live[0x04 + i] * (on >> i & 1) * self._breath(i, now)[0]) for i in range(3)]

    def changing(self, now: int) -> bool:
        if not self.awake or self.mode == "steady":
            return False
        lit = [i for i in range(3) if self.live[0x04 + i] and self.enabled >> i & 1]
        phases = 2 if self.mode == "ramp_up" else 4  # to the end of T1, or of T3
        return any(self.mode == "breathe" or (now - self.started) / 1e9 < sum(self.times(i)[:phases]) for i in lit)

    def milliamps(self, now: int) -> float:
        return self.current * sum(self.light(now)) / 256


class SN3193(IS31FL3193):
    name = "SN3193"
