"""An emulated Pico's USB serial port on a local socket, for mpremote and `ledchips deploy`."""

import contextlib
import socket
import subprocess
import sys
import tempfile
import time

from support import ROOT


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


def _relay(pico, cable, bytes_left):
    cable.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
    deadline = time.monotonic() + 600
    while bytes_left > 0 and time.monotonic() < deadline:
        try:
            data = cable.recv(4096, socket.MSG_DONTWAIT)
            if not data:
                return
            pico.send(data)
            bytes_left -= len(data)
        except BlockingIOError:
            pass
        pico.step(250_000)
        cable.sendall(pico.received)
        pico.received.clear()
