"""What chips and views are built from. Here is what all chips share, and above all their turns to send.

One `show()` runs at a time, whatever callbacks, threads and Ctrl-C do.

- A callback cannot wait, since the call that it interrupted has the turn. So it leaves its chip in `queued`,
  and that call shows it before returning.
- Only the `owner` thread sends. At first that is the one that imported this, which needs no lock: one would
  add a sixth to a frame's time. Once another has come, a thread is the owner only while it holds the lock.
"""

from micropython import const

from .._ports import cannot_wait, get_ident, lock

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from ..effects import Effect
    from .chip import Chip

    _Value = TypeVar("_Value")

owner: "int | None" = get_ident()
busy: "int | None" = None  # the thread that is sending, or drawing
queued: "list[Chip]" = []
drawing: "tuple[Chip, ...]" = ()  # the chips of an effect in mid-frame, which it will show itself

# The effects that run in the background. The list is here so that a row can look for them without loading any.
background: "list[Effect]" = []

_any = any  # found 7 us sooner than a built-in is


def show(chip: "Chip") -> None:
    """Send what has changed: nothing, if nothing did."""
    # Keep this function small: over 11 words of locals and stack, MicroPython takes them from the heap.
    global busy
    me = get_ident()
    if busy is not None or me != owner:
        if me != busy and me != owner and not as_owner(show, chip):
            return  # it has waited for its turn, and had it
        if chip not in queued and not (chip in drawing and chip._live):
            queued.append(chip)
        return
    while True:
        try:
            busy = me
            if not _any(chip._frames):  # which sends one steady frame, if that is all that is due
                chip._catch_up()
            busy = None
        except:  # bare, since a test of the type is a branch, where a second Ctrl-C can land
            chip._lost = True
            chip._frames = chip._steady = ()
            busy = None
            raise
        if not queued:
            return
        try:
            chip = queued.pop(0)
        except IndexError:  # a callback got there first
            return


def as_owner(function: "Callable[[_Value], bool | None]", value: "_Value") -> "bool | None":
    """Return `function(value)`, once no other thread can send. A hard interrupt that would have to wait gets True."""
    global owner
    me = get_ident()
    if me == owner or me == busy:  # noqa: SIM109 - a tuple would allocate
        return function(value)
    if cannot_wait():
        if not lock.acquire(0):
            return True
        lock.release()
    with lock:
        # Callbacks land at branches, so there is none between the lock and `owner`.
        last, owner = owner, me
        try:
            if last is not None:  # the first thread has no lock, and may be in a frame, or about to begin one
                from .._ports.clock import sleep_ms

                sleep_ms(20)
                while busy is not None:
                    sleep_ms(1)
            return function(value)
        finally:
            owner = None


# `gamma.table(1.8)`, the curve of the datasheets' 32 steps, as `python -m ledchips_tools.gamma` prints it.
DEFAULT = (
    b"\x00\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x02"
    b"\x02\x02\x02\x02\x03\x03\x03\x03\x04\x04\x04\x04\x05\x05\x05\x06"
    b"\x06\x06\x07\x07\x08\x08\x08\x09\x09\x0a\x0a\x0a\x0b\x0b\x0c\x0c"
    b"\x0d\x0d\x0e\x0e\x0f\x0f\x10\x10\x11\x11\x12\x12\x13\x13\x14\x15"
    b"\x15\x16\x16\x17\x18\x18\x19\x1a\x1a\x1b\x1c\x1c\x1d\x1e\x1e\x1f"
    b"\x20\x20\x21\x22\x23\x23\x24\x25\x26\x26\x27\x28\x29\x29\x2a\x2b"
    b"\x2c\x2d\x2e\x2e\x2f\x30\x31\x32\x33\x34\x35\x35\x36\x37\x38\x39"
    b"\x3a\x3b\x3c\x3d\x3e\x3f\x40\x41\x42\x43\x44\x45\x46\x47\x48\x49"
    b"\x4a\x4b\x4c\x4d\x4e\x4f\x50\x51\x52\x53\x54\x56\x57\x58\x59\x5a"
    b"\x5b\x5c\x5d\x5f\x60\x61\x62\x63\x64\x66\x67\x68\x69\x6b\x6c\x6d"
    b"\x6e\x6f\x71\x72\x73\x74\x76\x77\x78\x7a\x7b\x7c\x7e\x7f\x80\x81"
    b"\x83\x84\x86\x87\x88\x8a\x8b\x8c\x8e\x8f\x91\x92\x93\x95\x96\x98"
    b"\x99\x9a\x9c\x9d\x9f\xa0\xa2\xa3\xa5\xa6\xa8\xa9\xab\xac\xae\xaf"
    b"\xb1\xb2\xb4\xb5\xb7\xb8\xba\xbc\xbd\xbf\xc0\xc2\xc3\xc5\xc7\xc8"
    b"\xca\xcc\xcd\xcf\xd0\xd2\xd4\xd5\xd7\xd9\xda\xdc\xde\xe0\xe1\xe3"
    b"\xe5\xe6\xe8\xea\xec\xed\xef\xf1\xf3\xf4\xf6\xf8\xfa\xfb\xfd\xff"
)
