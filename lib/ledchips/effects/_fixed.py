"""For the effects that have no one `color` or `period`, so that setting one is not ignored."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from typing_extensions import Never


def lacking(name: str, advice: str) -> "Any":
    """A property that refuses to be read or set."""

    def refuse(effect: object, value: object = None) -> "Never":
        """This effect has no such setting."""
        raise AttributeError("this effect has no %s: %s" % (name, advice))

    return property(refuse, refuse)
