"""The files of every release. mip and `mpremote cp` keep no record, so this is how theirs are known on a board.

A line of `released.txt` has a module's name and, for a driver's, a space and the fingerprint of one version of its
source. `make package` adds today's lines, and none is ever taken out.
"""

import re

from .. import library

_LINES = {*library.RELEASED.read_text().splitlines()}
MODULES = sorted({line.partition(" ")[0] for line in _LINES} | {*library.MODULES})


def holds(module: str, suffix: str, content: bytes) -> bool:
    """Whether this is a driver's module as a release has it, or as a deploy has compiled it."""
    if suffix == ".mpy":
        return _source_name(content) == library.traceback_name(module).encode()
    return library.released_line(module, content) in _LINES


def _source_name(mpy: bytes) -> bytes:
    """The name for tracebacks, which is the same from every compiler. By itself, mpy-cross puts a file's path there.

    Four bytes of header are followed by three numbers: the counts of names and of constants, and twice the length
    of the first name, which is this one. A number has seven bits to a byte, and the top bit set in all but its last.
    """
    match = re.match(rb"M...(?:[\x80-\xff]*[\0-\x7f]){2}([\0-\x7f])", mpy, re.DOTALL)  # ours are under 64 letters
    return mpy[match.end() :][: match[1][0] // 2] if match else b""
