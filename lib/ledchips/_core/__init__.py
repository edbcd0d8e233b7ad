"""What chips and views are built from, and the one function that loads code late."""

import sys

from .._ports import CPYTHON, const, get_ident

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_RULE = (
    "ledchips is still loading. With callbacks or threads, start with: from ledchips import background,"
    " or from ledchips import effects"
)

_loading: "int | None" = None  # the thread that is in a load


def load(module: str, name: "str | None") -> "Any":
    """A name from a module, or with None the module, which is imported if it has not been.

    A module is in `sys.modules` from its first line on. So ask for its last name, which shows that it is whole.
    """
    global _loading
    found = getattr(sys.modules.get(module), name, None) if name else None
    if found is not None:
        return found
    me = get_ident()
    if _loading == me or (_loading is not None and not CPYTHON):  # only CPython makes a second thread wait
        raise ImportError(_RULE)
    try:
        _loading = me
        __import__(module)
    except ImportError as error:
        _loading = None
        if module != "ledchips._core.names" and load("ledchips._core.names", "is_not_found")(error):
            missing = "ledchips." + name if name else module
            raise AttributeError("%s is not installed: deploy it, or the whole library" % missing)
        raise ImportError("%s. %s" % (error, _RULE))
    finally:
        _loading = None
    if name and not hasattr(sys.modules[module], name):  # this is a callback, in the program's own import of it
        raise ImportError(_RULE)
    return getattr(sys.modules[module], name) if name else sys.modules[module]
