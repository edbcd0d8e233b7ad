"""Effects as asyncio tasks. CircuitPython needs its asyncio library for this."""

import asyncio

import wiring

from ledchips import SN3218
from ledchips.effects import Blink, Fade

leds = SN3218(wiring.i2c)


async def main() -> None:
    blinking = asyncio.create_task(Blink(leds, period=0.2, channels=0).play())
    await Fade(leds, 200, 1, channels=range(1, 18))
    blinking.cancel()


asyncio.run(main())
