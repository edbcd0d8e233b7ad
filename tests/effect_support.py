"""Steps an effect by a clock that the test sets."""

IMPORTS = "from ledchips import effects\nfrom ledchips.effects import *\n"

# A clock that the test sets, and that wraps as a board's does.
BY_HAND = """
from ledchips._motion import effect as _effect, frame as _frame, runner as _runner
now = [0]
_effect.ticks_ms = _frame.ticks_ms = _runner.ticks_ms = lambda: (now[0] + 2**30 - 300) % 2**30
def at(ms):
    now[0] = ms
    return e.step()
"""


def frames(b, effect, *times):
    """The light at each time, and whether the effect was still running after the last."""
    b.run(f"{BY_HAND}\ne = {effect}")
    lights = [(b.value(f"at({ms})"), b.light) for ms in times]
    return [light for _, light in lights], lights[-1][0]
