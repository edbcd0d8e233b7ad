"""CPython or MicroPython's unix port as a child process, with `guest/` standing in for a board."""

import codecs
import importlib.util
import os
import select
import shutil
import signal
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

from .. import ToolError
from ..guest import _protocol as protocol
from ..models import Line
from ..paths import GUEST, lay_out, sources
from .rig import MILLISECOND, Rig
from .session import Session

_MESSAGE = struct.Struct("4q")
_LINES = list(Line)


def has_micropython() -> bool:
    return bool(shutil.which("micropython") or importlib.util.find_spec("micropython_unix"))


def micropython_command() -> list[str]:
    if found := shutil.which("micropython"):
        return [found]
    if has_micropython():
        return [sys.executable, "-c", "import sys, micropython_unix; sys.exit(micropython_unix.main())"]
    raise ToolError("There is no MicroPython here: put `micropython` on the PATH, or use --runtime cpython.")


def _bus_device() -> dict[str, bytes]:
    """Adafruit's package, which CircuitPython has built in."""
    package = importlib.util.find_spec("adafruit_bus_device")
    return sources(Path(package.origin).parent, "adafruit_bus_device/") if package and package.origin else {}


class Hosted(Session):
    def __init__(self, rig: Rig, files: dict[str, bytes], micropython: bool) -> None:
        super().__init__(rig)
        command = [*micropython_command(), "-X", "heapsize=8M"] if micropython else [sys.executable, "-u"]
        self._folder = tempfile.TemporaryDirectory(prefix="ledchips-")
        folder = Path(self._folder.name)
        lay_out(sources(GUEST) | _bus_device() | files, folder)
        self._requests, guest_out = os.pipe()
        guest_in, self._replies = os.pipe()
        self._process = subprocess.Popen(
            [*command, str(folder / "_agent.py"), str(guest_in), str(guest_out), str(folder / "lib")],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            pass_fds=(guest_in, guest_out),
            start_new_session=True,  # Ctrl-C reaches it through `interrupt` alone
        )
        os.close(guest_in)
        os.close(guest_out)
        assert self._process.stdout
        self._stdout = self._process.stdout
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._unread = bytearray()
        self._interrupted = False
        self._serve()

    def set_clock(self) -> None:
        pass  # the guest read the host's clock as it started

    def timer_running(self) -> bool:
        return self.ask("print(__import__('_link').timer_running())").split() == ["True"]

    def idle(self, seconds: float) -> None:
        self._reply(protocol.IDLE, round(seconds * 1e9))
        self._serve()

    def interrupt(self) -> None:
        self._interrupted = True

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._stdout.close()
        os.close(self._requests)
        os.close(self._replies)
        self._folder.cleanup()

    def _execute(self, code: str, name: str) -> str:
        self._interrupted = False
        payload = f"{name}\n{code}".encode()
        self._reply(protocol.EXECUTE, len(payload))
        with open(self._replies, "wb", closefd=False) as pipe:
            pipe.write(payload)
        return self._serve()

    def _serve(self) -> str:
        """Answer the guest until it is back at its prompt, and return its traceback."""
        while True:
            request, now, a, b = _MESSAGE.unpack(self._read(_MESSAGE.size))
            if request == protocol.PIN:
                self.rig.drive(a, _LINES[b], now)
                continue
            self.rig.advance(now)
            if request == protocol.READY:
                return self._read(a).decode().replace(self._folder.name, "")
            if request == protocol.SLEEP:
                status, count = self._sleep(a), 0
            else:
                status, count = self._transfer(a >> 8, a & 0xFF, self._read(b), request == protocol.READ)
            if self._interrupted:
                self._interrupted, status = False, protocol.INTERRUPT
            self._reply(status, count)

    def _sleep(self, until: int) -> int:
        """Pass time, but wake the guest early when one of its inputs changes."""
        rig, inputs = self.rig, self.rig.inputs()
        while rig.now < until and rig.inputs() == inputs and not self._interrupted:
            rig.advance(min(until, rig.now + MILLISECOND))
        return protocol.OK

    def _transfer(self, number: int, address: int, data: bytes, read: bool) -> tuple[int, int]:
        bus, now, count = self.rig.buses[number], self.rig.now, 0
        status = protocol.OK if bus.start(address, read, now) else protocol.NO_DEVICE
        while status == protocol.OK and count < len(data) and bus.write(data[count], now):
            count += 1
        if bus.struck:
            status = {"error": protocol.BUS_ERROR, "interrupt": protocol.INTERRUPT}.get(bus.struck.kind, status)
        return status, count

    def _reply(self, status: int, value: int) -> None:
        low = sum(1 << pin for pin, level in self.rig.inputs().items() if not level)
        os.write(self._replies, _MESSAGE.pack(status, self.rig.now, value, low))

    def _read(self, size: int) -> bytes:
        stdout = self._stdout.fileno()
        while len(self._unread) < size:
            ready = select.select([stdout, self._requests], [], [], 0.5)[0]
            if stdout in ready and (output := os.read(stdout, 65536)):
                self._print(self._decoder.decode(output))  # it was printed before the next request
            elif self._requests in ready and (data := os.read(self._requests, 65536)):
                self._unread += data
            elif ready:
                raise ToolError(f"The interpreter ended with status {self._process.wait()}. {''.join(self._output)}")
            elif self._interrupted:  # a loop that touches no hardware
                self._interrupted = False
                self._process.send_signal(signal.SIGINT)
        taken = bytes(self._unread[:size])
        del self._unread[:size]
        return taken
