"""Starts the simulator's guests as forks of one process, which has done their slow imports once for them all.

A fork has none of our modules yet, and the environment with which the run of tests began.
The tests that run the `ledchips` command as a process still start their guests in the usual way.
"""

import asyncio  # noqa: F401 - most of a CPython guest's start
import contextlib
import gc
import json
import os
import signal
import socket
import subprocess
import sys

with contextlib.suppress(ImportError):  # it has wheels for some machines only
    import micropython_unix

_LONGEST = 1 << 20  # bytes in a message


class Server:
    def __init__(self):
        self._socket, theirs = socket.socketpair()
        with theirs:
            command = [sys.executable, "-u", __file__, str(theirs.fileno())]
            self._process = subprocess.Popen(command, pass_fds=[theirs.fileno()], start_new_session=True)

    def ask(self, request, files=()):
        socket.send_fds(self._socket, [json.dumps(request).encode()], files)
        return int(self._socket.recv(_LONGEST))

    def close(self):
        self._socket.close()
        self._process.wait()


class Fork:
    """As much of `subprocess.Popen` as a session uses. `options` are MicroPython's, or `None` for CPython."""

    def __init__(self, server, options, folder, pipes):
        self._server, self._status = server, None
        output, theirs = os.pipe()
        self.stdout = open(output, "rb")  # noqa: SIM115
        self._pid = server.ask({"options": options, "folder": str(folder), "cwd": os.getcwd()}, [theirs, *pipes])
        os.close(theirs)

    def send_signal(self, number):
        if self._status is None:
            os.kill(self._pid, number)

    def kill(self):
        self.send_signal(signal.SIGKILL)

    def wait(self):
        if self._status is None:
            self._status = self._server.ask({"wait": self._pid})
        return self._status


def serve(link):
    """It returns only in a fork, with the request for that and its files."""
    gc.freeze()  # so that a fork's collector leaves the pages that it shares alone
    while True:
        message, files, _, _ = socket.recv_fds(link, _LONGEST, 3)
        if not message:
            sys.exit()
        request = json.loads(message)
        if "wait" in request:
            answer = os.waitstatus_to_exitcode(os.waitpid(request["wait"], 0)[1])
        elif not (answer := os.fork()):
            return request, files
        for file in files:
            os.close(file)
        link.send(b"%d" % answer)


def be_a_guest(options, folder, cwd, output, *pipes):
    os.chdir(cwd)
    os.dup2(output, 1)
    os.dup2(output, 2)
    os.close(output)
    sys.path[0] = folder
    sys.argv = [f"{folder}/_agent.py", *map(str, pipes), f"{folder}/lib"]
    if options is not None:
        sys.exit(micropython_unix.run_main(["micropython", *options, *sys.argv]))
    import _agent  # noqa: F401 - which runs it


if __name__ == "__main__":
    with socket.socket(fileno=int(sys.argv[1])) as link:
        request, files = serve(link)
    be_a_guest(request["options"], request["folder"], request["cwd"], *files)
