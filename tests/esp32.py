"""Stock ESP32 and ESP32-C3 firmware in QEMU. A program runs as `main.py`, since the serial input stalls at times."""

import ast
import shutil
import subprocess
import tempfile
import threading
from functools import cache
from pathlib import Path

import pytest

from ledchips.drivers.m13551._board import identify
from ledchips_tools import library, paths
from ledchips_tools.deploy import plan
from ledchips_tools.sim._emulator.flash import littlefs_image

IMAGES = sorted(paths.FIRMWARE.glob("ESP32_GENERIC*.bin"))

_FLASH, _DRIVE = 4 << 20, 2 << 20
_PATIENCE = 60  # seconds of the host's time

# Left to itself, the firmware reads its flash 32 bytes at a time, and importing the library takes most of a test.
_MAIN = """
import flashbdev, os, sys
os.umount("/")
os.mount(os.VfsLfs2(flashbdev.bdev, readsize=256), "/")
def report(value):
    print("REPORT", repr(value))
try:
    exec(open("program.py").read(), {"report": report})
except BaseException as error:
    sys.print_exception(error)
print("THE END")
"""


def version(image):
    return tuple(map(int, image.stem.rpartition("-v")[2].split(".")[:2]))


def is_c3(image):
    return "_C3" in image.name


@cache
def _emulator(program, machine):
    path = shutil.which(program)
    machines = subprocess.run([path, "-machine", "help"], capture_output=True, text=True).stdout if path else ""
    return path if machine in machines.split() else None


def _command(image, folder):
    program, machine = ("qemu-system-riscv32", "esp32c3") if is_c3(image) else ("qemu-system-xtensa", "esp32")
    if not (emulator := _emulator(program, machine)):
        pytest.skip(f"there is no {program} with the machine {machine}: see docs/development.md")
    command = [emulator, "-machine", machine, "-display", "none", "-monitor", "none", "-serial", "stdio"]
    command += ["-nic", "none", "-drive", f"file={folder / 'flash'},if=mtd,format=raw"]
    command += ["-icount", "shift=3,sleep=off"]  # 8 ns an instruction, whatever the host is doing
    return command


def _console(command):
    """What a board prints from the start of its program, until that ends, or the board crashes or hangs."""
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as qemu:
        deadline = threading.Timer(_PATIENCE, qemu.kill)
        deadline.start()
        lines = []
        try:
            for line in qemu.stdout:
                lines.append(line.decode(errors="replace").strip())
                if lines[-1].startswith(("THE END", "Rebooting")) or (lines[-1][:4] == "rst:" and "THE START" in lines):
                    break
        finally:
            deadline.cancel()
            qemu.kill()
    return lines[lines.index("THE START") + 1 :] if "THE START" in lines else lines


def run(image, program, files, more=()):
    """The values that a program gives to `report`. It must end, and print nothing else. `more` goes to QEMU."""
    files = files | {"main.py": f'print("THE START"){_MAIN}'.encode(), "program.py": program.encode()}
    firmware = b"\xff" * (0 if is_c3(image) else 0x1000) + image.read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        flash = firmware.ljust(_FLASH - _DRIVE, b"\xff") + littlefs_image(files, _DRIVE, page=32)
        for _ in range(2):  # now and then the emulated ESP32 stalls until a watchdog resets it. A real fault recurs
            Path(folder, "flash").write_bytes(flash)
            lines = _console([*_command(image, Path(folder)), *more])
            if "WDT_SYS_RESET" not in "".join(lines[-1:]):
                break
    lines = [line for line in lines if not line.startswith("tmp105_write")]  # the sensor on the first ESP32's bus
    assert [line for line in lines if not line.startswith("REPORT ")] == ["THE END"], "\n".join(lines)
    return [ast.literal_eval(line.removeprefix("REPORT ")) for line in lines[:-1]]


@cache
def target(image):
    """What `ledchips deploy` would learn from the board."""
    asking = "import sys\nreport((sys.platform, sys.implementation._mpy, sys.implementation._machine))"
    ((platform, mpy, machine),) = run(image, asking, {})
    return library.Target(platform, mpy, identify(machine))


@cache
def deployed(image):
    return plan.installed(target(image))
