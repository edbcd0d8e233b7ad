"""Each M13551 back end's real waveform, on stock firmware."""

from itertools import pairwise

import pytest

from ledchips_tools import models
from ledchips_tools.models import Line
from ledchips_tools.sim._emulator.pico import PIO_JITTER
from support import DATA, OE, raises

BACKENDS = {"pico": ["pio", "thumb", "viper", "python"], "circuitpython": ["pio", "python"]}
BUFFERED = 22  # above its enable, which is the harder order for the emulator
FLAG = {
    "pico": ("flag = pin(21)", "flag.init(flag.OUT, value=1)"),
    "circuitpython": ("import digitalio; flag = digitalio.DigitalInOut(pin(21))", "flag.switch_to_output(True)"),
}
ON_MICROPYTHON = pytest.mark.parametrize("runtime", ["pico"])


@pytest.mark.parametrize("runtime", BACKENDS)
def test_each_waveform_and_then_many_chains(bench, subtests, runtime):
    """These share a board, since CircuitPython takes longer to compile the driver than to run any of them."""
    b = bench("M13551", "gamma=None", made=False)
    with raises("ValueError", str(BACKENDS[runtime])):
        b.run("make(backend='rmt')" if runtime == "pico" else "make(backend='viper')")
    b.session.run("from ledchips.drivers.m13551 import M13551 as Driver")
    direct, buffered = b.model, b.rig.add_chain(models.M13551(4), BUFFERED, OE)
    for backend in BACKENDS[runtime]:
        for b.model, pins in ((buffered, f"pin({BUFFERED}), oe=pin({OE})"), (direct, f"pin({DATA})")):
            with subtests.test(backend, pins=pins):
                check_waveform(b, backend, pins)
    with subtests.test("pio"):
        check_pio_is_the_default_and_sends_in_the_background_without_tearing(b, runtime)
    with subtests.test("eight"):
        check_eight_chains_at_once_and_then_the_next_back_end(b, BACKENDS[runtime][1])


def check_waveform(b, backend, pins):
    for freq, lsb_first in ((660_000, True), (200_000, False), (5000, True)):
        b.run(f"c = Driver({pins}, n=4, gamma=None, backend={backend!r}, freq={freq}, lsb_first={lsb_first})")
        b.idle(0.025)
        b.model.lsb_first = lsb_first
        assert b.traffic("c.fill(1); c.show(); c[:] = range(120, 132); c.show(); time.sleep(0.025)") == [96, 96]
        assert (b.value("c.backend"), b.light) == (backend, list(range(120, 132)))
        first, second = b.model.frames
        assert second.starts[0] - first.end >= 800_000
        assert min(second.periods) >= 1e9 / freq - PIO_JITTER * (backend == "pio") and second.rate <= freq
        if backend == "pio":  # room for a real edge to jitter
            assert 1e9 / second.rate >= 1e9 / freq + 30
        # The `python` back end timed its first frame, to the millisecond.
        assert b.value("c.frame_us") - 800 == pytest.approx(
            96e6 / second.rate, rel=0.15, abs=2000 * (backend == "python")
        )
        assert second.rate >= freq * {"pio": 0.95, "thumb": 0.95, "viper": 0.85, "python": 0}[backend]
        assert b.rig.pins[OE] is Line.HIGH if "oe" in pins else b.rig.pins[DATA] is Line.RELEASED
    b.run("c.deinit()")
    assert not any(b.light) and b.model.line in (Line.RELEASED, Line.PULLED)


def check_pio_is_the_default_and_sends_in_the_background_without_tearing(b, runtime):
    set_up, raise_pin_21 = FLAG[runtime]
    b.run(f"{set_up}; c = make(freq=20_000, auto_write=False)")
    b.idle(0.01)
    b.rig.on_pin.append(lambda pin, line: pin == 21 and marks.append(b.rig.now))
    marks = []
    b.run(f"c.fill(0x55); c.show(); c.fill(0xFF); {raise_pin_21}; time.sleep(0.01)")
    assert (b.value("c.backend"), b.light) == ("pio", [0x55] * 12)
    assert marks[-1] < b.model.frames[-1].starts[48]
    b.run("c.deinit()")


def check_eight_chains_at_once_and_then_the_next_back_end(b, last_resort):
    chains = [b.rig.add_chain(models.M13551(2), pin) for pin in range(11, 20)]
    b.run("chains = [M13551(pin(n), 2, freq=5000, gamma=None) for n in range(11, 20)]; time.sleep(0.02)")
    assert b.value("[c.backend for c in chains]") == ["pio"] * 8 + [last_resort]
    b.run("for i, c in enumerate(chains): c.fill(i + 1)\ntime.sleep(0.02)")
    assert [chain.light(0) for chain in chains] == [[i + 1] * 6 for i in range(9)]
    assert chains[7].frames[-1].starts[0] < chains[0].frames[-1].end
    with raises("OSError", "no PIO state machine is free"):
        b.run("try: make(backend='pio')\nexcept OSError as error:\n assert error.args[0] == 16  # EBUSY\n raise")
    assert b.value("chains[3].deinit(), make().backend") == (None, "pio")


RESOURCES = """
import gc, rp2
@rp2.asm_pio()
def whole_memory():
    for _ in range(32): nop()
def free():
    channels = []
    try:
        while True: channels.append(rp2.DMA())
    except OSError:
        for channel in channels: channel.close()
    blocks = 0
    for block in map(rp2.PIO, (0, 1)):
        try:
            block.add_program(whole_memory); block.remove_program(whole_memory); blocks += 1
        except OSError: pass
    return sum(not rp2.StateMachine(i).active() for i in range(8)), len(channels), blocks
"""


@ON_MICROPYTHON
def test_chain_after_chain_leaks_nothing(bench):
    """Twenty would use up the 8 state machines, the 12 DMA channels, or a block's 32 instructions."""
    b = bench("M13551", made=False)
    b.run(RESOURCES)
    machines, channels, blocks = b.value("free()")
    assert b.value("{make().backend for _ in range(20)}") == {"pio"}
    assert b.value("free()") == (machines - 1, channels - 1, blocks - 1)  # the last still holds the pin
    b.run("for n in range(2, 22): M13551(Pin(n)).deinit()")
    assert b.value("free()") == (machines, channels, blocks) == (8, channels, 2)


@ON_MICROPYTHON
def test_other_programs_state_machines_and_channels_are_left_alone(bench):
    b = bench("M13551", made=False)
    b.run(
        RESOURCES + "theirs = rp2.StateMachine(7, whole_memory, freq=2000); theirs.active(1); c = make(); c.fill(255)"
    )
    assert (b.value("c.backend, c.deinit(), theirs.active()"), b.value("free()")[0]) == (("pio", None, True), 7)
    b.run("held = [rp2.DMA() for _ in range(free()[1])]")
    with raises("OSError", "no DMA channel is free"):
        b.run("make(backend='pio')")
    assert b.value("make().backend, free()[0]") == ("thumb", 7)


@ON_MICROPYTHON
def test_a_soft_reset_in_mid_frame_leaks_nothing(bench):
    b = bench("M13551", model=models.M13551(30), made=False)
    b.model.whole_frames = False
    b.run(RESOURCES)
    before = b.value("free()")
    b.run("import rp2; spare = rp2.DMA(); c = make(freq=5000); c.fill(255)")
    b.session.send(b"\x04")
    b.session.expect(b"exit\r\n>")
    assert len(b.model.frames) < 3 and b.light != [255] * 90
    b.run(RESOURCES + "from machine import Pin\nfrom ledchips import M13551")
    assert b.value("free()") == before
    edges = []
    b.rig.on_pin.append(lambda pin, line: edges.append(line))
    b.run("c = M13551(Pin(2), 30); c[0] = 255; import time; time.sleep_ms(3)")
    # The old DMA channel adds nothing. The emulator, unlike the chip, keeps a FIFO's four bytes through `init`.
    assert edges.count(Line.LOW) == 2 * 720 - 8 and edges.count(Line.HIGH) <= 8 + 32
    assert b.light == [255] + [0] * 89


@ON_MICROPYTHON
@pytest.mark.parametrize("backend", ["pio", "thumb", "viper", "python"])
def test_ctrl_c_leaves_interrupts_on_and_the_line_released(bench, backend):
    b = bench("M13551", f"backend={backend!r}, freq=50_000")
    b.model.whole_frames = backend != "python"
    b.rig.on_pin.append(lambda *_: next(countdown) == 0 and b.session.interrupt())
    countdown = iter(range(250, -(10**6), -1))
    with raises("KeyboardInterrupt"):
        b.run("while True: c.fill(100); c.fill(200)")
    b.idle(0.005)
    assert b.model.line is Line.RELEASED and b.session.mcu.core.pm == 0
    b.run("c.show(); time.sleep_ms(5)")
    assert b.light == b.described()


@ON_MICROPYTHON
@pytest.mark.parametrize("backend", ["pio", "thumb", "viper"])
def test_frames_allocate_nothing_and_a_busy_timer_leaves_no_gap(bench, backend):
    b = bench("M13551", f"backend={backend!r}", model=models.M13551(30))
    b.run("""
import machine, micropython
timer = machine.Timer(freq=1000, callback=lambda _: time.sleep_us(450))
def frames():
    micropython.heap_lock()
    for level in range(250, 256): c.fill(level)
    micropython.heap_unlock()
""")
    assert b.traffic("frames(); timer.deinit(); time.sleep_ms(3)")[-6:] == [720] * 6
    assert all(after.starts[0] - before.end >= 800_000 for before, after in pairwise(b.model.frames))


@ON_MICROPYTHON
def test_pio_follows_machine_freq(bench):
    b = bench("M13551", "freq=200_000")
    b.run("import machine; machine.freq(250_000_000); c.fill(255); time.sleep_ms(3)")
    # The emulated clock stays at 125 MHz whatever the firmware believes, so the right divider halves the rate.
    assert b.model.frames[-1].rate == pytest.approx(100_000, rel=0.02)


@ON_MICROPYTHON
@pytest.mark.parametrize("backend", ["thumb", "viper"])
def test_a_frame_too_long_for_interrupts_to_wait_is_refused(bench, backend):
    b = bench("M13551", made=False)
    with raises("ValueError", "n can be 1 to 833"):
        b.run(f"M13551(Pin(2), 4096, freq=100_000, backend={backend!r})")
    assert DATA not in b.rig.pins
