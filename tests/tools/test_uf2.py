"""What `--firmware` makes of a file. The block layout is the UF2 specification's."""

import struct

import pytest

from ledchips_tools import cli
from ledchips_tools.sim._emulator import uf2

RP2040, RP2350 = 0xE48BFF56, 0xE48BFF59
CIRCUITPYTHON = bytes(250) + b"Adafruit CircuitPython 9.2.8"  # across two blocks
MICROPYTHON = b"\x07\x00MP" + struct.pack("<3I", 0x10001234, 0x1012C000, 848 * 1024)  # a Pico W's file system


def image(flash, family=RP2040):
    starts = range(0, len(flash), 256)
    return b"".join(
        struct.pack("<8I", 0x0A324655, 0x9E5D5157, 0x2000, 0x10000000 + at, 256, at // 256, len(starts), family)
        + struct.pack("<476sI", flash[at : at + 256], 0x0AB16F30)
        for at in starts
    )


@pytest.mark.parametrize(
    ("flash", "runtime", "drive"), [(MICROPYTHON, "pico", 0x12C000), (CIRCUITPYTHON, "circuitpython", 0x100000)]
)
def test_an_image_says_what_it_holds(tmp_path, flash, runtime, drive):
    (tmp_path / "any.uf2").write_bytes(image(flash))
    found = uf2.read(tmp_path / "any.uf2")
    assert (found.runtime, found.drive, found.flash.rstrip(b"\0")) == (
        runtime,
        slice(drive, 2 << 20),
        flash.rstrip(b"\0"),
    )


WRONG = {
    "No such file": None,
    "not a UF2 file": b"<html>",
    "not for the RP2040": image(MICROPYTHON, RP2350),
    "cut short": image(CIRCUITPYTHON)[:512],
    "damaged": image(CIRCUITPYTHON)[:700],
    "neither MicroPython nor CircuitPython": image(b"blink"),
    "too large for a plain Pico": image(CIRCUITPYTHON + bytes(1 << 20)),
    "for --runtime circuitpython, not pico": image(CIRCUITPYTHON),
}


@pytest.mark.parametrize("message", WRONG)
def test_a_wrong_file_gets_one_line(tmp_path, capsys, message):
    if WRONG[message]:
        (tmp_path / "any.uf2").write_bytes(WRONG[message])
    assert cli.main(["demo", "--runtime", "pico", "--firmware", str(tmp_path / "any.uf2")]) == 1
    errors = capsys.readouterr().err
    assert message in errors and "any.uf2" in errors and errors.count("\n") == 1
