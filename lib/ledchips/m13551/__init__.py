"""Chains of M13551s, on one three-level wire.

The datasheet's figure of the waveform is missing, so this reading of its text is INFERRED:

- A bit is the line driven high or low, and then released to the middle level. Each back end does
  just that, for the bytes that it is given, bit 0 first.
- The chain is one long shift register, so the farthest chip's word goes first. The word is
  OUT1 << 16 | OUT2 << 8 | OUT3, and its bit 0 leads unless `lsb_first` is false: see the kernel `pack`.
- A rest of 0.4 ms latches it.
"""

from .._core.checks import rounded, whole, within
from .._core.chip import Chip
from .._core.row import HELP
from .._ports import CIRCUITPYTHON, NO_NATIVE_CODE, const
from .._ports.clock import sleep_us, stamp, us_since
from .._ports.pins import check
from .._ports.processor import FAMILY
from ..gamma import DEFAULT
from ._python import Wire as _PythonWire

try:
    from .._kernels.row_viper import fill, pack
except NO_NATIVE_CODE:
    from .._kernels.row import fill, pack

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Gamma, Pin
    from ._wire import Wire

_MAX_CHIPS = const(4096)
_MAX_FREQ = const(660_000)  # an absolute maximum rating
_MIN_FREQ = const(5000)  # keeps the gap after a bit well short of a latch
_MIN_LATCH_US = const(400)
_MILLIAMPS = const(18)

# By `id(pin)`. MicroPython runs no `__del__`, so it is the next chain on a pin that frees a dropped one.
_chains: "dict[int, M13551]" = {}

# The back ends that this board has, the best first. Each is asked for only where it could serve, since a board
# compiles a whole file before the file's first line can refuse.
_wires: "list[tuple[str, type[Wire]]]" = []
if FAMILY.startswith("RP"):
    try:
        if CIRCUITPYTHON:
            from ._rp2pio import Wire as _PioWire
        else:
            from ._pio import Wire as _PioWire  # type: ignore[assignment]
        _wires.append(("pio", _PioWire))
    except NO_NATIVE_CODE:
        pass
if FAMILY.startswith("RP") and not CIRCUITPYTHON:
    try:
        from ._thumb import Wire as _ThumbWire

        _wires.append(("thumb", _ThumbWire))
    except NO_NATIVE_CODE:
        pass
if FAMILY and not CIRCUITPYTHON:
    try:
        from ._viper import Wire as _ViperWire

        _wires.append(("viper", _ViperWire))
    except NO_NATIVE_CODE:
        pass
_wires.append(("python", _PythonWire))


class M13551(Chip):
    """`n` chips on `pin`. Channel 3k is OUT1, blue, of chip k, and chip 0 is the nearest to the board.

    `oe` is the active-low enable of a tri-state buffer whose input is `pin`. No bit is faster than
    `freq`, and frames are `latch_us` apart. `backend` is "pio", "thumb", "viper" or "python", or
    None for the best there is.
    """

    _help = HELP
    _color_order = "BGR"
    _count_milliamps = _MILLIAMPS / 255
    _gain = 1
    _outputs = -1  # all of them

    def __init__(
        self,
        pin: "Pin",
        n: int = 1,
        *,
        oe: "Pin | None" = None,
        freq: int = 600_000,
        latch_us: int = 800,
        lsb_first: bool = True,
        backend: "str | None" = None,
        gamma: "Gamma" = DEFAULT,
        brightness: float = 1,
        auto_write: bool = True,
    ) -> None:
        n = whole("n", n, 1, _MAX_CHIPS)
        freq = int(within("freq, in Hz,", freq, _MIN_FREQ, _MAX_FREQ))
        self._latch_us = rounded("latch_us", latch_us, _MIN_LATCH_US, 1_000_000)
        self._lsb_first = bool(lsb_first)
        check("pin", pin)
        if oe is not None:
            check("oe", oe)
            if oe is pin:
                raise ValueError("oe must be another pin than the data's")
        super().__init__(3 * n, gamma, brightness, auto_write)
        self._pwm = bytearray(3 * n)
        self._data = bytearray(3 * n)  # in the wire's order. Only this is read in the background
        self._pin = pin
        self._backend, self._wire = self._open_wire(oe, freq, backend)
        _chains[id(pin)] = self
        self.show()

    def __repr__(self) -> str:
        levels = str(list(self.buf[:24]))
        if len(self) > 24:
            levels = levels[:-1] + ", ...]"
        return "<M13551 x%d on %r by %s %s>" % (len(self) // 3, self._pin, self._backend, levels)

    @property
    def backend(self) -> str:
        """The back end in use."""
        return self._backend

    @backend.setter
    def backend(self, value: object) -> None:
        raise AttributeError("a chain keeps its back end: make a new one with backend=")

    def _open_wire(self, oe: "Pin | None", freq: int, backend: "str | None") -> "tuple[str, Wire]":
        """The best back end that can take the pin, and its name."""
        candidates = [wire for wire in _wires if backend is None or backend == wire[0]]
        if not candidates:
            names = [name for name, _ in _wires]
            raise ValueError("backend must be one of %r on this board, not %r" % (names, backend))
        for name, wire_class in candidates:
            wire_class.check(8 * self._size, freq)
            if id(self._pin) in _chains:
                _chains[id(self._pin)].deinit()
            try:
                return name, wire_class(self._pin, oe, freq, self._data)
            except OSError as error:  # its hardware is all taken, or cannot reach the pin
                failure = error
        raise failure

    def _send_state(self, everything: bool) -> None:
        changed = self._render(self._size, self.buf, self._pwm, self._gamma)
        if changed or everything:
            self._send_whole(everything)

    _wake_up = _send_state  # the chip has no shutdown

    def _shut_down(self, everything: bool) -> None:
        fill(0, self._size, self._pwm, 1, 0)
        self._send_whole(everything)

    def _send_whole(self, after_a_failure: bool) -> None:
        if after_a_failure:  # or at the start: for all we know, a frame has just begun
            self._notes.sent_at = stamp()
        self._send_levels(-1)

    def _send_levels(self, changed: int) -> None:
        """A chain takes only whole frames. The last, and its latch, have been running down while the program worked."""
        left = self._wire.background_us + self._latch_us - us_since(self._notes.sent_at)
        if left > 0:
            sleep_us(left + 1)
        pack(self._size, self._pwm, self._data, self._lsb_first)
        self._wire.send()
        self._notes.sent_at = stamp()
        self._notes.frame_us = self._wire.frame_us + self._latch_us

    def _fill(self, value: int) -> None:
        fill(0, self._size, self.buf, 1, value)

    def _close(self) -> None:
        sleep_us(self._wire.background_us + self._latch_us)
        self._wire.close()
        _chains.pop(id(self._pin), None)
