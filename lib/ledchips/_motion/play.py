"""Effects under asyncio. This is a file of its own, since small CircuitPython builds cannot compile `async`.

Whoever runs these coroutines has imported `asyncio` already, so a program that does not is spared it.
"""

from .._ports import const
from .blocking import before_frame, poll
from .display import FRAME_MS, report
from .frame import BY_PROGRAM, frame

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Coroutine, Generator
    from typing import Any

    from .effect import Effect


async def _run(effect: "Effect", stops: int) -> None:
    """Run until it finishes, or until `stop()` has been called more than `stops` times: even before this starts."""
    import asyncio

    if effect._timing.stops == stops and not effect.running:  # it has played since this coroutine was made
        effect.reset()
    try:
        while effect._timing.stops == stops and effect.running:
            most = before_frame(effect)
            ms = frame(effect._alone, BY_PROGRAM)
            await asyncio.sleep(max(1, min(ms, most)) / 1000 if effect.running else 0)
    except OSError:
        effect._abandon()
        raise
    finally:
        if effect._timing.stops == stops:  # after a stop, it may be running again in another way
            effect._end_and_show()


async def _wait(effect: "Effect", stops: int) -> None:
    """Wait for the end of a background effect, and raise the error that ended it. Cancelling this stops it."""
    import asyncio

    try:
        while effect._timing.stops == stops and effect.running:
            await asyncio.sleep(poll() / 1000)
    finally:
        if effect._timing.stops == stops and effect.running:
            effect.stop()
    if effect.error:
        raise effect.error


def playing(effect: "Effect") -> "Coroutine[object, None, None]":
    """The work of `Effect.play`."""
    if effect._timing.started and (effect.running or effect._from_verb):
        return _wait(effect, effect._timing.stops)
    effect.reset()
    return _run(effect, effect._timing.stops)


def awaiting(effect: "Effect") -> "Generator[object, None, None]":
    """The work of `await effect`, which never starts a background effect again."""
    coroutine: Any = _wait(effect, effect._timing.stops) if effect._timing.started else effect.play()
    return coroutine.__await__() if hasattr(coroutine, "__await__") else coroutine


async def draw_background() -> None:
    """The coroutine of `background.play()`. It looks at least once a frame, since any task may give a verb."""
    import asyncio

    while True:
        ms = FRAME_MS
        try:
            ms = poll()
        except Exception as error:  # a board's timer also prints it and carries on
            report("in the background", error)
        await (asyncio.sleep_ms(ms) if hasattr(asyncio, "sleep_ms") else asyncio.sleep(ms / 1000))  # a float allocates
