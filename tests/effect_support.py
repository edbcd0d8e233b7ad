"""Steps an effect by a clock that the test sets."""

IMPORTS = "from ledchips import effects\nfrom ledchips.effects import *\n"

# For a bench's `first`: from the first `at` on, the board's clock is the test's. It wraps 300 ms in.
BY_HAND = """
import time
now = []
time.ticks_ms = lambda real=time.ticks_ms: (now[0] + 2**30 - 300) % 2**30 if now else real()
def at(ms):
    now[:] = [ms]
    return e.step()
"""


def frames(b, effect, *times):
    """The light at each time, and whether the effect was still running after the last."""
    b.run(f"now[:] = [0]\ne = {effect}")
    lights = [(b.value(f"at({ms})"), b.light) for ms in times]
    return [light for _, light in lights], lights[-1][0]
