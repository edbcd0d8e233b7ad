"""The SN3218 and its smaller sibling, the SN3112."""

from .base import I2CModel


class SN3218(I2CModel):
    name = "SN3218"
    address = 0x54
    outputs = range(18)  # the positions of this part's outputs in the SN3218's map

    def __init__(self, rext: float = 3300) -> None:
        self.rext = rext
        latched = {0x01 + k: 0xFF for k in self.outputs}
        for k in self.outputs:
            latched[0x13 + k // 6] = latched.get(0x13 + k // 6, 0) | 1 << k % 6
        super().__init__({0x00: 0x01} | latched, {}, {0x16: list(latched)}, reset=0x17)

    @property
    def awake(self) -> bool:
        return self.sdb and self.live[0x00] == 1

    @property
    def enabled(self) -> int:
        return sum((self.live[0x13 + k // 6] >> k % 6 & 1) << i for i, k in enumerate(self.outputs))

    def light(self, now: int) -> list[int]:
        on = self.enabled if self.awake else 0
        return [self.live[0x01 + k] * (on >> i & 1) for i, k in enumerate(self.outputs)]

    def milliamps(self, now: int) -> float:
        return 58.5 * 1300 / self.rext * sum(self.light(now)) / 256


class SN3112(SN3218):
    def __init__(self, rext: float = 3300, channels: int = 9) -> None:
        self.name = f"SN3112-{channels:02}"
        self.outputs = range(3, 3 + channels)
        super().__init__(rext)
