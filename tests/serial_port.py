"""A board's serial port on a local socket, for mpremote and `ledchips deploy`: an emulated Pico's, or a stand-in's."""

import contextlib
import select
import socket
import subprocess
import sys
import tempfile
import threading
import time

from ledchips_tools import sim
from ledchips_tools.sim._emulator import uf2
from ledchips_tools.sim._emulator.flash import littlefs_used
from ledchips_tools.sim.hosted import micropython_command
from support import ROOT

_PICO = {
    "machine": "Raspberry Pi Pico with RP2040",
    "platform": "rp2",
    "mpy": 4 << 10 | 0x306,
    "hashlib": True,
    "heap": 200_000,
    "main_interrupts": 0,  # how many times Ctrl-C must be pressed to end its main.py
    "boot_interrupts": 0,  # and its boot.py, which also runs after a soft reset
}


@contextlib.contextmanager
def stand_in(flash, **differences):
    """The port of a board that needs no firmware image. It is a Pico but for `differences`, and `flash` is a folder."""
    command = [*micropython_command(), ROOT / "tests/stand_in_board.py", repr(_PICO | differences)]
    boards = []

    def plug_in():
        with server.accept()[0] as cable:
            cable.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
            boards.append(subprocess.Popen(command, cwd=flash, stdin=cable, stdout=cable))

    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(60)
        thread = threading.Thread(target=plug_in)
        thread.start()
        try:
            yield f"socket://127.0.0.1:{server.getsockname()[1]}"
        finally:
            thread.join()
            for board in boards:
                board.kill()
                board.wait()


def with_port(pico, module, *arguments, cut_after=None):
    """Run `python -m module`, with "PORT" among its arguments standing for the board. Returns its status and output.

    `cut_after` pulls the cable once the board has been sent that many bytes.
    """
    with socket.create_server(("127.0.0.1", 0)) as server, tempfile.TemporaryFile("w+") as output:
        server.settimeout(60)
        port = f"socket://127.0.0.1:{server.getsockname()[1]}"
        command = [sys.executable, "-m", module, *(port if word == "PORT" else word for word in arguments)]
        with subprocess.Popen(command, cwd=ROOT, stdout=output, stderr=output, stdin=subprocess.DEVNULL) as process:
            with server.accept()[0] as cable, contextlib.suppress(ConnectionError):
                _relay(pico, cable, cut_after or float("inf"))
            process.wait(60)
        pico.idle(0.01)
        pico.received.clear()
        pico.enter_raw_repl()
        output.seek(0)
        return process.returncode, output.read()


def flash_used(pico):
    """The bytes that the files of a Pico with the usual firmware take."""
    drive = uf2.read(sim.firmware("pico")).drive
    return littlefs_used(bytes(pico.mcu.flash[drive]))


def _relay(pico, cable, bytes_left):
    cable.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
    deadline, quiet_steps = time.monotonic() + 600, 0
    while bytes_left > 0 and time.monotonic() < deadline:
        # A board with nothing to do keeps to real time, which leaves the processor to others.
        asleep = quiet_steps > 4
        if select.select([cable], [], [], 0.001 if asleep else 0)[0]:
            data = cable.recv(4096)
            if not data:
                return
            if sys.platform == "linux":  # the other end holds back its next write until this one is acknowledged
                cable.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, True)
            pico.send(data)
            bytes_left -= len(data)
            asleep, quiet_steps = False, 0
        pico.step(1_000_000 if asleep else 250_000)
        quiet_steps = quiet_steps + 1 if pico.mcu.core.waiting and not pico.received else 0
        cable.sendall(pico.received)
        pico.received.clear()
