"""The wires, as a VCD file for PulseView."""

from collections.abc import Iterator
from pathlib import Path

from vcd import VCDWriter

from ...models import Line
from ..bus import Transfer
from ..rig import Rig

_TICK = 100  # ns
_BIT = 2500  # ns: I2C at 400 kHz

_Change = tuple[int, str, int | str]


class Waveform:
    """A pin is two signals, since a logic analyser knows no middle level: its value, and whether it is driven.

    The buses carry bytes and not edges, so SCL and SDA are drawn from those, at 400 kHz.
    """

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._changes: list[_Change] = []
        self._inputs = rig.inputs()
        self._transfers: list[list[Transfer]] = [[] for _ in rig.buses]
        for bus, transfers in zip(rig.buses, self._transfers, strict=True):
            bus.on_transfer.append(transfers.append)
        rig.on_pin.append(self._pin_changed)
        rig.on_time.append(self._tick)

    def save(self, path: Path) -> None:
        changes = self._changes + [c for n, transfers in enumerate(self._transfers) for c in _edges(n, transfers)]
        changes.sort(key=lambda change: change[0])
        with path.open("w") as file, VCDWriter(file, timescale=f"{_TICK} ns") as writer:
            signals = {
                name: writer.register_var("ledchips", name, "wire", size=1, init=int(name.startswith(("i2c", "vbm"))))
                for name in sorted({name for _, name, _ in changes})
            }
            for time, name, value in changes:
                writer.change(signals[name], time // _TICK, value)
            writer.flush((max(self._rig.now, changes[-1][0] if changes else 0) + _BIT) // _TICK)

    def _pin_changed(self, pin: int, line: Line) -> None:
        now, driven = self._rig.now, line in (Line.LOW, Line.HIGH)
        self._changes += (now, f"pin{pin}", line.value if driven else "z"), (now, f"pin{pin}_driven", int(driven))

    def _tick(self) -> None:
        before, self._inputs = self._inputs, self._rig.inputs()
        for pin, level in self._inputs.items():
            if level != before.get(pin):
                name = f"input{pin}" if pin in self._rig.levels else f"vbm{pin}"
                self._changes.append((self._rig.now, name, int(level)))


def _edges(bus: int, transfers: list[Transfer]) -> Iterator[_Change]:
    scl, sda, time = f"i2c{bus}_scl", f"i2c{bus}_sda", 0
    for transfer in transfers:
        time = max(time + _BIT, transfer.time)  # the emulator's transfers take no bus time, so they queue here
        yield time, sda, 0
        time += _BIT // 2
        data = [transfer.address << 1, *transfer.data]
        bits = [byte << 1 >> shift & 1 for byte in data for shift in range(8, -1, -1)]  # each ends in an acknowledge
        bits[-1] = int(not transfer.acknowledged)
        for bit in [*bits, 0]:
            yield from ((time, scl, 0), (time + _BIT // 4, sda, bit), (time + _BIT * 3 // 5, scl, 1))
            time += _BIT
        yield time, sda, 1
