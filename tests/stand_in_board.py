"""Runs on MicroPython's unix port, and answers on its standard streams as a board's raw REPL does.

Its flash is the working directory. Its argument is a dict of what sort of board it is: see `serial_port.stand_in`.
"""

import builtins
import gc
import hashlib
import io
import sys

BOARD = eval(sys.argv[1])
RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"
send, real_import = sys.stdout.buffer.write, builtins.__import__
hashed_in_silence = 0


class Namespace:
    def __init__(self, **names):
        for name, value in names.items():
            setattr(self, name, value)


class SlowSha256:
    """Stands for a board that needs longer than mpremote will wait to hash 8 KB."""

    def __init__(self):
        self._state = hashlib.sha256()
        self.digest = self._state.digest

    def update(self, data):
        global hashed_in_silence
        hashed_in_silence += len(data)
        if hashed_in_silence > 8192:
            raise RuntimeError("silent for too long")
        self._state.update(data)


def board_print(*values, end="\r\n"):
    global hashed_in_silence
    hashed_in_silence = 0
    send(" ".join(values) + end)


IMPLEMENTATION = Namespace(name="micropython", version=(1, 25, 0, ""), _machine=BOARD["machine"], _mpy=BOARD["mpy"])
MODULES = {
    "sys": Namespace(implementation=IMPLEMENTATION, platform=BOARD["platform"], path=[]),
    "gc": Namespace(mem_free=lambda: BOARD["heap"], collect=gc.collect),
    "hashlib": BOARD["hashlib"] and Namespace(sha256=SlowSha256),
    "ledchips": None,  # none is frozen
}


def board_import(name, *arguments):
    module = MODULES[name] if name in MODULES else real_import(name, *arguments)
    if not module:
        raise ImportError(name)
    return module


def run_a_program(interrupts):
    while interrupts:
        interrupts -= sys.stdin.buffer.read(1) == b"\x03"


def execute(code, names):
    try:
        if len(code) > BOARD["heap"] // 8:  # the compiler needs several copies, each in one piece
            raise MemoryError
        exec(code, names)
        send(b"\x04")
    except Exception as error:
        text = io.StringIO()
        sys.print_exception(error, text)
        send("\x04" + text.getvalue())
    send(b"\x04>")


def serve():
    builtins.__import__ = board_import
    names, code = {"print": board_print}, b""
    run_a_program(BOARD["main_interrupts"])
    while byte := sys.stdin.buffer.read(1):
        code += byte
        if code == b"\x05A\x01":
            send(b"R\x00")  # it has no raw-paste mode
        elif byte == b"\x01":
            send(RAW_PROMPT)
        elif code == b"\x04":
            send(b"OK\r\nMPY: soft reboot\r\n")
            run_a_program(BOARD["boot_interrupts"])
            send(RAW_PROMPT)
        elif byte == b"\x04":
            send(b"OK")
            execute(code[:-1], names)
        elif byte != b"\x03":
            continue
        code = b""


serve()
