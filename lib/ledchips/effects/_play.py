"""Runs an effect under asyncio."""

import asyncio

from micropython import const

from ._foreground import beat

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._effect import Effect


async def play(effect: "Effect", stops: int) -> None:
    """Run until it finishes, or until `stop()` has been called more than `stops` times: even before this starts."""
    if effect._stops == stops and not effect.running:  # it has played since this coroutine was made
        effect.reset()
    try:
        while effect._stops == stops and effect.running:
            await asyncio.sleep(beat(effect) / 1000)
    finally:
        if effect._stops == stops:  # after a stop, it may be running again in another way
            effect._end()
