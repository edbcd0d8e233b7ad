"""Effects under asyncio. This is a file of its own, since small CircuitPython builds cannot compile `async`.

Whoever runs these coroutines has imported `asyncio` already, so a program that does not is spared it.
"""

from .._ports import const
from .frame import BY_PROGRAM, frame
from .runner import background

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .effect import Effect


async def play(effect: "Effect", stops: int) -> None:
    """Run until it finishes, or until `stop()` has been called more than `stops` times: even before this starts."""
    import asyncio

    if effect._timing.stops == stops and not effect.running:  # it has played since this coroutine was made
        effect.reset()
    try:
        while effect._timing.stops == stops and effect.running:
            most = effect._before_frame()
            ms = frame(effect._alone, BY_PROGRAM)
            await asyncio.sleep(max(1, min(ms, most)) / 1000 if effect.running else 0)
    finally:
        if effect._timing.stops == stops:  # after a stop, it may be running again in another way
            effect._end()


async def wait(effect: "Effect", stops: int) -> None:
    """Wait for the end of a background effect, and raise the error that ended it. Cancelling this stops it."""
    import asyncio

    try:
        while effect._timing.stops == stops and effect.running:
            await asyncio.sleep(background.poll() / 1000)
    finally:
        if effect._timing.stops == stops and effect.running:
            effect.stop()
    if effect.error:
        raise effect.error
