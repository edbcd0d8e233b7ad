"""A frame lands on the program's stack, however deep that is, and on a Pico the heap lies just beneath."""

import pytest

from ledchips_tools import models, paths, sim
from ledchips_tools.sim import GuestError

IMAGES = sorted(paths.FIRMWARE.glob("micropython*.uf2"))

# The canaries are the last kilobyte of the heap.
SET_UP = """
import gc, machine, time, uctypes
from machine import I2C, Pin
from ledchips import IS31FL3193, M13551, SN3218, background
def take_the_heaps_end():
    taken = [None] * 1000
    count, size = 0, 8192
    while size >= 16:
        try:
            taken[count] = bytearray(size)
            count += 1
        except MemoryError:
            size //= 2
    return taken
gc.collect()
taken = take_the_heaps_end()
for i in range(0, 1000, 2):
    if taken[i] and uctypes.addressof(taken[i]) < 0x20038000:
        taken[i] = None
end = max(uctypes.addressof(block) + len(block) for block in taken if block)
canaries = [block for block in taken if block and uctypes.addressof(block) + len(block) > end - 1024]
del taken
gc.collect()
def deep(calls, ms):
    return deep(calls - 1, ms) if calls else time.sleep_ms(ms)
def fits(calls):
    try:
        return deep(calls, 0) is None
    except RuntimeError:
        return False
def harmed():
    return sum(len(block) - bytes(block).count(b"\\0") for block in canaries)
"""

# Each keeps its chip busy with its deepest kind of frame.
CHIPS = {
    "SN3218": "c = SN3218(I2C(0)); e = c.pulse(period=0.3)",
    "IS31FL3193": "c = IS31FL3193(I2C(0)); c.breathe(); e = c.layer(1).pulse('red', 0.3)",
    "M13551": "c = M13551(Pin(2), 2); e = c.pulse(period=0.3)",
}


def deepest_for_any_callback(board):
    """In the last 250 bytes or so, the firmware cannot call even an empty function, and then calls no more."""
    calls = board.value("max(calls for calls in range(50) if fits(calls))")
    board.run("timer = machine.Timer(period=5, callback=lambda _: None)")
    for depth in range(calls - 4, calls + 1):
        try:
            if board.run(f"deep({depth}, 12)"):
                break
        except GuestError:
            break
    return depth - 1


@pytest.mark.parametrize("image", IMAGES, ids=lambda image: image.stem)
def test_at_every_depth_the_programs_data_is_whole_and_the_effects_go_on(start, image):
    rig = sim.Rig()
    chips = {"SN3218": rig.add(models.SN3218()), "IS31FL3193": rig.add(models.IS31FL3193())}
    chips["M13551"] = rig.add_chain(models.M13551(2), 2)
    spare = start("pico", firmware=image)
    spare.run("import machine, time" + SET_UP[SET_UP.index("\ndef deep") :])
    deepest = deepest_for_any_callback(spare)
    assert deepest >= 26

    board = start("pico", rig, firmware=image)
    board.run(SET_UP)
    for name, code in CHIPS.items():
        board.run(f"{code}; c.keep_alive(0.02)")
        for depth in range(deepest + 1):
            board.run("background.use_timer(machine.Timer())")  # so that it rings at once, whatever was skipped
            assert (board.run(f"deep({depth}, 25)"), board.value("harmed()")) == ("", 0), (name, depth)
        board.idle(1.05)
        lights = {tuple((board.idle(0.03), chips[name].light(rig.now))[1]) for _ in range(8)}
        assert len(lights) > 2 and board.value("e.running, c.deinit()") == (True, None)


# Each rings so often that some land wherever the library goes.
CALLBACKS = {
    "soft": "def ring(_):\n rung[0] = [1]; going and micropython.schedule(ring, None)\nring(None)",
    "hard": "def ring(_):\n rung[0] = 1\npulses.irq(ring, hard=True); pulses.active(1)",
}
RINGING = """
import micropython, rp2, time
import ledchips._ports.clock
rung, going = [0], True
@rp2.asm_pio()
def pulse():
    irq(rel(0))[31]
pulses = rp2.StateMachine(0, pulse, freq=32 * 10_000)
"""


@pytest.mark.parametrize("kind", CALLBACKS)
@pytest.mark.parametrize("image", IMAGES, ids=lambda image: image.stem)
def test_finding_the_stacks_limit_harms_none_of_the_programs_callbacks(start, image, kind):
    board = start("pico", firmware=image)
    board.run(RINGING)
    board.on_output = lambda said: said and pytest.fail(said)  # at once, since the board may then hang
    listen = "rung[0] = 0; time.sleep_ms(1); time.sleep_ms(1); going = False; pulses.active(0)"
    board.run(f"{CALLBACKS[kind]}\nimport ledchips._ports.timer\n{listen}; assert rung[0]")
