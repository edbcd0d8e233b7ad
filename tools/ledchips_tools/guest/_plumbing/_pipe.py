"""The guest's end of the pipes to the host. `led_board` has no pipes, and puts an object of its own here."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_replies = open(int(sys.argv[1]), "rb", 0)  # noqa: SIM115
_requests = open(int(sys.argv[2]), "wb", 0)  # noqa: SIM115


def send(message: "Any", payload: "Any") -> None:
    _requests.write(message)
    if payload:
        _requests.write(payload)


def receive(message: "Any") -> None:
    if not _replies.readinto(message):
        sys.exit()


def read(size: int) -> bytes:
    data = b""
    while len(data) < size:
        data += _replies.read(size - len(data))
    return data
