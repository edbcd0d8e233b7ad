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
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path

from .. import ToolError
from .._import_rule import GUESTS
from ..guest._plumbing import _protocol as protocol
from ..paths import lay_out, sources
from .controller import Controller
from .rig import Rig
from .session import Session

_MESSAGE = struct.Struct("5q")
_NO_SMBUS = {"smbus2.py": b"raise ImportError('smbus2 needs Linux: use --platform linux')"}
_PATIENCE = 0.5  # seconds
_GRACE = 2  # seconds that a busy computer may add to a watchdog's timeout


class Ended(ToolError):
    """The interpreter's process is gone. A negative status is the signal that ended it."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


def has_micropython() -> bool:
    return bool(shutil.which("micropython") or importlib.util.find_spec("micropython_unix"))


def micropython_command() -> list[str]:
    if found := shutil.which("micropython"):
        return [found]
    if has_micropython():
        return [sys.executable, "-c", "import sys, micropython_unix; sys.exit(micropython_unix.main())"]
    raise ToolError("There is no MicroPython here: put `micropython` on the PATH, or use --runtime cpython.")


@cache
def _guest_files() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in GUESTS.values()}


@cache
def _bus_device() -> dict[str, bytes]:
    """Adafruit's package, which CircuitPython has built in."""
    package = importlib.util.find_spec("adafruit_bus_device")
    return sources(Path(package.origin).parent, "adafruit_bus_device/") if package and package.origin else {}


@contextmanager
def folder_with(files: dict[str, bytes]) -> Iterator[Path]:
    """A temporary folder, from which a guest imports."""
    with tempfile.TemporaryDirectory(prefix="ledchips-") as name:
        lay_out(files, Path(name))
        yield Path(name)


def _spawn(command: list[str], folder: Path, pipes: tuple[int, int]) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [*command, str(folder / "_agent.py"), *map(str, pipes), str(folder / "lib")],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        pass_fds=pipes,
        start_new_session=True,  # Ctrl-C reaches it through `interrupt` alone
    )


class Hosted(Session):
    def __init__(self, rig: Rig, files: dict[str, bytes], micropython: bool) -> None:
        super().__init__(rig)
        command = [*micropython_command(), "-X", "heapsize=8M"] if micropython else [sys.executable, "-u"]
        files = _guest_files() | _bus_device() | (_NO_SMBUS if micropython else {}) | files
        self._cleanup = ExitStack()
        self._folder = folder = self._cleanup.enter_context(folder_with(files))
        self._requests, guest_out = os.pipe()
        guest_in, self._replies = os.pipe()
        self._process = _spawn(command, folder, (guest_in, guest_out))
        os.close(guest_in)
        os.close(guest_out)
        assert self._process.stdout
        self._stdout = self._process.stdout
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._unread = bytearray()
        self.controller = Controller(rig)
        self.ended = False  # whether the process is gone
        self._serve()

    def set_clock(self) -> None:
        pass  # the guest read the host's clock as it started

    def timer_running(self) -> bool:
        if self.ended or self.controller.bites_at is not None:
            return not self.ended
        return self.ask("print(__import__('_link').timer_running())").split() == ["True"]

    def idle(self, seconds: float) -> None:
        if self.ended:
            self.controller.signal = 0
            end = self.rig.now + round(seconds * 1e9)
            while self.rig.now < end:
                self.controller.handle(protocol.SLEEP, self.rig.now, end, 0, b"")
        else:
            self._reply(protocol.IDLE, round(seconds * 1e9))
            self._serve()

    def limit_to_circuitpython(self) -> None:
        self.run("__import__('_circuitpython').limit()")

    def exit(self) -> None:
        """Let the interpreter end by itself, with its exit handlers. That raises `Ended`, unless it is long gone."""
        if not self.ended:
            self._reply(protocol.EXIT, 0)
            self._serve()

    def interrupt(self) -> None:
        self.controller.interrupted = True

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._stdout.close()
        os.close(self._requests)
        os.close(self._replies)
        self._cleanup.close()

    def _execute(self, code: str, name: str) -> str:
        self.controller.interrupted = False
        payload = f"{name}\n{code}".encode()
        self._reply(protocol.EXECUTE, len(payload))
        with open(self._replies, "wb", closefd=False) as pipe:
            pipe.write(payload)
        return self._serve()

    def _serve(self) -> str:
        """Answer the guest until it is back at its prompt, and return its traceback."""
        while True:
            request, now, a, b, _ = _MESSAGE.unpack(self._read(_MESSAGE.size))
            if request == protocol.READY:
                self.rig.advance(now)
                return self._read(a).decode().replace(str(self._folder), "")
            payload = self._read(b) if request in (protocol.WRITE, protocol.SHIFT) else b""
            if reply := self.controller.handle(request, now, a, b, payload):
                self._send(*reply)

    def _reply(self, status: int, value: int) -> None:
        self._send(*self.controller.reply(status, value))

    def _send(self, code: int, *rest: int) -> None:
        """Most requests would be for time alone, since each reading of the clock is a short sleep."""
        if self.controller.is_quiet() and not self.on_output:  # which may look at the rig's clock
            code |= protocol.QUIET
        os.write(self._replies, _MESSAGE.pack(code, *rest))

    def _read(self, size: int) -> bytes:
        stdout, silent = self._stdout.fileno(), 0.0
        while len(self._unread) < size:
            ready = select.select([stdout, self._requests], [], [], _PATIENCE)[0]
            if stdout in ready and (output := os.read(stdout, 65536)):
                self._print(self._decoder.decode(output))  # it was printed before the next request
            elif self._requests in ready and (data := os.read(self._requests, 65536)):
                self._unread += data
            elif ready:
                status, self.ended = self._process.wait(), True
                raise Ended(f"The interpreter ended with status {status}. {''.join(self._output)}", status)
            else:
                silent += _PATIENCE
                self._reach_busy_guest(silent)
        taken = bytes(self._unread[:size])
        del self._unread[:size]
        return taken

    def _reach_busy_guest(self, silent: float) -> None:
        """A loop that touches no hardware makes no request, and stops virtual time. It has lasted `silent` seconds."""
        controller = self.controller
        if controller.interrupted:
            controller.interrupted = False
            self._process.send_signal(signal.SIGINT)
        elif controller.signal:
            number, controller.signal = controller.signal, 0
            self._process.send_signal(number)
        elif controller.bites_at is not None and silent > (controller.bites_at - self.rig.now) / 1e9 + _GRACE:
            controller.bite()
