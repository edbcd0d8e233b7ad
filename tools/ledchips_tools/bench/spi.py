"""An M13551 chain on a Pico's SPI buses: the rate of its bits, and what a frame costs beyond them."""

from collections.abc import Iterator
from pathlib import Path

from .. import sim
from ..models import M13551
from ..sim._emulator.pico_spi import PicoSPI
from ..sim.wiring import AutoRig
from .board import Row, boot

_HARDWARE_MOSI, _SOFTWARE_MOSI, _SOFTWARE_SCK = 15, 13, 12


def chain() -> Iterator[Row]:
    yield from _on_micropython()
    yield _on_circuitpython()


def _on_micropython() -> Iterator[Row]:
    board = boot()
    PicoSPI(board.mcu, board.rig, 1)  # type: ignore[attr-defined]
    board.rig.add_chain(M13551(), _SOFTWARE_MOSI, _SOFTWARE_SCK)
    board.run("from machine import SPI, SoftSPI")
    board.run("hard, soft = SPI(1, sck=Pin(14), mosi=Pin(15)), SoftSPI(sck=Pin(12), mosi=Pin(13), miso=Pin(16))")
    for name, bus, mosi, freq, share in (
        ("SPI", "hard", _HARDWARE_MOSI, 660_000, 0.95),
        ("SPI", "hard", _HARDWARE_MOSI, 200_000, 0.95),
        ("SoftSPI", "soft", _SOFTWARE_MOSI, 660_000, 0),
    ):
        board.run(f"c = ledchips.M13551({bus}, 30, freq={freq}); c[::2] = range(100, 145)")
        frame = board.rig.chains[mosi].frames[-1]
        result = f"{frame.rate / freq:.1%}; shortest bit {min(frame.periods)} ns"
        met = share * freq <= frame.rate and min(frame.periods) >= 1e9 / freq
        yield Row(f"`{name}` at {freq // 1000} kHz", result, f"{share:.0%}" * bool(share), met)

    board.run("c = ledchips.M13551(hard, 300, freq=660_000, auto_write=False)")
    taken = board.value("w.show(c, 200)")
    wire = 7200 / board.rig.chains[_HARDWARE_MOSI].frames[-1].rate * 1e6
    yield Row("300 chips on `SPI`: `show()`", f"{taken} µs, of which {wire:.0f} µs is on the wire")


def _on_circuitpython() -> Row:
    files = {"workloads.py": Path(__file__).with_name("circuitpython_workloads.py").read_bytes()}
    board = sim.start("circuitpython", AutoRig(), files)
    PicoSPI(board.mcu, board.rig, 1)  # type: ignore[attr-defined]
    board.run("import board, busio, ledchips, workloads as w")
    board.run("c = ledchips.M13551(busio.SPI(board.GP14, board.GP15), 300, freq=660_000, auto_write=False)")
    ms, garbage = board.value("w.shows(c)")
    result = f"{ms:.1f} ms; {garbage:,} bytes of garbage"
    return Row("300 chips on CircuitPython's `busio.SPI`: `show()`", result, "0 bytes", not garbage)
