"""The parts of an I2C chip's start that a program with a `machine.I2C` and no SDB pin never loads."""

from micropython import const

from . import background

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Pin
    from .i2c import I2CChip


def connect(chip: "I2CChip", sdb: "Pin | None") -> None:
    """Take any kind of bus, raise SDB, and end the effects of an earlier driver of this chip."""
    i2c = chip._i2c
    if hasattr(i2c, "writeto") and not hasattr(i2c, "try_lock"):
        chip._writeto = i2c.writeto
    else:
        from .._ports.bus import adapt

        chip._writeto = adapt(i2c, chip._address).writeto
    if sdb is not None:
        from .sdb import ShutdownPin

        chip._sdb = ShutdownPin(sdb, chip)
    if background:
        from .takeover import stop_effects_at

        stop_effects_at(i2c, chip._address)
