"""A board's root is the folder that its program is in, so `open("/config.json")` is `open("config.json")`."""

import os

import _rules

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _exists(path: str) -> bool:
    try:
        os.stat(path)
    except OSError:
        return False
    return True


def located(path: "Any") -> "Any":
    """Where a file is on this computer. A path into one of the computer's own folders, such as /tmp, stays as it is."""
    if not (_rules.board and isinstance(path, str) and path.startswith("/") and path.strip("/")):
        return path
    relative = path.lstrip("/")
    return relative if _exists(relative) or not _exists("/" + relative.split("/")[0]) else path
