"""What chips and views say of themselves, and of what went wrong. The words take no RAM until they are needed."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .chip import Chip
    from .i2c import I2CChip
    from .view import View

_EIO = const(5)
_EBUSY = const(16)


def type_name(thing: object) -> str:
    """The name of an object's class. Small CircuitPython builds have no `__name__`."""
    return str(type(thing)).split("'")[1].split(".")[-1]


def describe(chip: "I2CChip") -> str:
    """An I2C chip's `repr`."""
    return "<%s at 0x%02X %s>" % (type_name(chip), chip._address, list(chip.buf))


def describe_view(view: "View") -> str:
    """A view's `repr`."""
    values = str(view[:12])
    return "<%s of %d %s>" % (type_name(view), len(view), values[:-1] + ", ...]" if len(view) > 12 else values)


def not_on_a_view() -> AttributeError:
    """Why a view refuses one of a chip's members."""
    return AttributeError(
        "buf, gamma, trim, dither, enabled and max_milliamps belong to each chip: see .chips."
        " To replace a view's values, assign to view[:]"
    )


def not_a_row(thing: object) -> TypeError:
    """Why something cannot be a target."""
    return TypeError("expected a chip, a Group or Channels, not %r" % (thing,))


def not_a_level(value: object) -> TypeError:
    """Why a colour cannot be a level."""
    return TypeError("a level must be 0 to 255, not %r: colours go to .pixels" % (value,))


def wrong_length(name: str, fewest: int, most: int) -> str:
    """What a sequence should have been."""
    return "%s takes a sequence of %s%d values" % (name, "%d to " % fewest if fewest < most else "", most)


def out_of_range(name: str, value: object, low: float, high: float, whole: bool) -> str:
    """What a number should have been."""
    text = "%s must be %s%s to %s, not %r" % (name, "a whole number, " if whole else "", low, high, value)
    may_be_a_color = name == "a level" and type(value) is int and 0xFFF < value <= 0xFFFFFF
    return text + ": colours go to .pixels" if may_be_a_color else text


def unusable(chip: "Chip") -> ValueError:
    """Why a chip cannot be written."""
    if len(chip.buf) != len(chip):
        return ValueError("buf must keep its length of %d, not %d" % (len(chip), len(chip.buf)))
    return ValueError("%s was used after deinit(): make a new one" % type_name(chip))


def unanswered(chip: "I2CChip", error: OSError) -> OSError:
    """A bus error, with the chip's name and address and what to check."""
    args = error.args
    errno = args[0] if args and type(args[0]) is int else _EIO
    where = "%s at 0x%02X: " % (type_name(chip), chip._address)
    if len(args) > 1 and str(args[1]).startswith(where):  # it has been explained already
        return error
    if errno == _EBUSY and len(args) > 1:
        return OSError(errno, where + args[1])
    return OSError(errno, where + "no answer: check its power, SDA, SCL, pull-ups, address and SDB")
