"""The guest's main program: it runs what the host sends. `_agent.py IN_FD OUT_FD LIB`."""

import sys

import _link
import _pipe
import _protocol
import _time
from _errors import describe


def unlock_heap() -> None:
    """As MicroPython's own prompt does, whatever the last program left."""
    if sys.implementation.name == "micropython":
        micropython = __import__("micropython")
        micropython.heap_lock()  # unlocking a heap that is not locked would wrap its count around
        while micropython.heap_unlock() > 0:
            pass


def main() -> None:
    root = sys.path.pop(0)  # meanwhile, so that no file of the user's hides a module of the interpreter's
    sys.path.append(root)
    if sys.implementation.name == "micropython":
        _time.install_on_micropython()
    else:
        __import__("_cpython").install(setattr)
        signal = __import__("signal")
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job inherits none
    sys.path[:] = [root, sys.argv[3]] + sys.path[:-1]
    scope = {"__name__": "__main__"}
    traceback = b""
    while True:
        command = _link.ask(_protocol.READY, len(traceback), 0, traceback)
        traceback = b""
        if command == _protocol.EXIT:
            return
        try:
            if command == _protocol.IDLE:
                _link.sleep(_link.value())
                continue
            unlock_heap()
            name, code = _pipe.read(_link.value()).decode().split("\n", 1)
            exec(compile(code, name, "exec"), scope)
        except SystemExit as error:
            traceback = ("SystemExit: %s" % ((error.args and error.args[0]) or 0)).encode()
        except BaseException as error:
            unlock_heap()
            traceback = describe(error).encode()


main()
