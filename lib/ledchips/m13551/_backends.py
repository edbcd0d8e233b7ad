"""What a back end of the M13551 is, and which ones this board has."""

import sys

from micropython import const

from .._ports import NO_NATIVE_CODE
from .._ports.processor import FAMILY

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Protocol

    from .._types import Pin

    class Wire(Protocol):
        """Puts bytes on the line, bit 0 first. A bit is the line driven high or low, and then released."""

        background_us: int
        """How long a frame goes on after `send` returns."""

        frame_us: int
        """About how long a frame takes. It can change in `send`, so read it when it is needed."""

        @staticmethod
        def check(bits: int, freq: int) -> None:
            """Raise `ValueError` for a frame that this back end cannot send safely."""

        def __init__(self, pin: Pin, oe: Pin | None, freq: int, data: bytearray) -> None:
            """Take the pins and release the line. `OSError` means that another back end may still serve."""

        def send(self) -> None:
            """Send what `data` now holds, with no bit faster than `freq`."""

        def close(self) -> None:
            """Give back the pins and whatever else was taken."""


_NAMES = ("pio", "thumb", "viper", "python")  # the best first


def candidates(backend: "str | None") -> "Iterator[tuple[str, type[Wire]]]":
    """The back ends to try, by name and the best first: the one asked for, or with None, all that this board has."""
    if backend is not None and not _wire_class(backend):
        available = [name for name in _NAMES if _wire_class(name)]
        raise ValueError("backend must be one of %r on this board, not %r" % (available, backend))
    for name in _NAMES if backend is None else (backend,):
        wire_class = _wire_class(name)
        if wire_class:
            yield name, wire_class


def _wire_class(name: str) -> "type[Wire] | None":
    """Import a back end, or return None if this board lacks it."""
    if name == "python":
        from ._python import Wire as PythonWire

        return PythonWire
    # Ask before importing: a board compiles a whole file before the file's first line can refuse.
    on_rp2 = FAMILY.startswith("RP")
    try:
        if sys.implementation.name == "circuitpython":
            if name == "pio" and on_rp2:
                from ._rp2pio import Wire as Rp2pioWire

                return Rp2pioWire
        elif name == "pio" and on_rp2:
            from ._pio import Wire as PioWire

            return PioWire
        elif name == "thumb" and on_rp2:
            from ._thumb import Wire as ThumbWire

            return ThumbWire
        elif name == "viper" and FAMILY:
            from ._viper import Wire as ViperWire

            return ViperWire
    except NO_NATIVE_CODE:
        pass
    return None
