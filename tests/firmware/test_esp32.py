"""Stock MicroPython on the emulated ESP32 and ESP32-C3, with what `deploy` installs.

QEMU does not model the reset that stops an ESP32's clock, so these count the timer's starts, which lead to it.
"""

import re

import pytest

import esp32
from ledchips_tools import library, models, paths
from support import GAMMA

pytestmark = pytest.mark.parametrize(
    "image",
    esp32.IMAGES or [pytest.param(None, marks=pytest.mark.skip(f"there is no ESP32_GENERIC*.bin in {paths.FIRMWARE}"))],
    ids=lambda image: image and image.stem,
)

# A bus that keeps the registers, and notes the longest time between two writes.
BUS = """
import _thread, machine, sys, time
from time import sleep, sleep_ms, ticks_diff, ticks_ms
class Bus:
    def __init__(self):
        self.registers, self.log, self.loose = bytearray(0x30), None, False
        self.watch()
    def watch(self):
        self.writes, self.gap, self.at = 0, 0, ticks_ms()
    def longest_gap(self):
        return max(self.gap, ticks_diff(ticks_ms(), self.at))
    def writeto(self, address, data):
        if self.loose:
            raise OSError(19)
        now = ticks_ms()
        self.writes, self.gap, self.at = self.writes + 1, max(self.gap, ticks_diff(now, self.at)), now
        for i in range(1, len(data)):
            self.registers[data[0] + i - 1] = data[i]
        if self.log is not None:
            self.log.append((address, bytes(data)))
        return len(data)
def is_alive(bus):
    bus.watch()
    sleep_ms(300)
    return bus.writes >= 10
i2c = Bus()
"""

# The firmware's timers, with their starts counted.
COUNTING = """
starts = []
class Timer:
    ONE_SHOT, PERIODIC = machine.Timer.ONE_SHOT, machine.Timer.PERIODIC
    def __init__(self, number):
        self.number, self.real = number, machine.Timer(number)
        self.deinit, self.value = self.real.deinit, self.real.value
    def __repr__(self):
        return repr(self.real)
    def init(self, **settings):
        self.real.init(**settings)
        starts.append(self.number)
class Machine:
    Timer = Timer
    def __getattr__(self, name):
        return getattr(machine, name)
sys.modules["machine"] = Machine()
"""

LEDS = "from ledchips import SN3218, effects\nleds = SN3218(i2c, gamma=None)\n"
VERBS_ONLY = LEDS.replace("effects", "background")


def run(image, *parts):
    return esp32.run(image, "".join((BUS, *parts)), esp32.deployed(image))


def light(model, log):
    """What a chip's model makes of the writes that a bus noted."""
    for address, data in log:
        assert address == model.address and model.start(read=False)
        for byte in data:
            model.receive(byte, 0)
    return model.light(0)


def second_timer(image):
    return 2 if esp32.is_c3(image) and esp32.version(image) < (1, 24) else 1


def gpio_base(image):
    return "0x60004000" if esp32.is_c3(image) else "0x3FF44000"


README = """
from ledchips import SN3218
i2c.log = []
leds = SN3218(i2c)
leds.on("orange")
report(i2c.log)
i2c.log = None
leds.pulse("teal")
sleep(6)  # 300 frames: a start for each would stop the clock
i2c.watch()
sleep(2)
report((i2c.writes, len(starts)))
"""


def test_the_readmes_lines_start_one_timer_once(image):
    log, (writes, starts) = run(image, COUNTING, README)
    assert light(models.SN3218(), log) == [255, GAMMA[128], 0] * 6
    assert writes > 100 and starts == 1


STREAM = """
def stream():
    for i in range(20):
        leds.fade(i, 0.02); sleep_ms(50); leds.blink(); leds.flash(); leds.off()
        effects.Blink(leds).start(given); sleep_ms(15); effects.stop()
    leds.pulse()
    report((is_alive(i2c), list(starts)))
given = None
stream()
given = Timer(SECOND)
effects.use_timer(given)
stream()
for _ in range(2):
    leds.dither = True; leds.brightness = 0.1; leds.pulse(period=9); sleep(0.2)
    leds.dither = False
    leds.off()
report((repr(given), starts))
"""


def test_however_many_verbs_there_are_a_timer_is_started_once_and_again_for_dither(image):
    second = second_timer(image)
    own, given, (timer, starts) = run(image, COUNTING, LEDS, STREAM.replace("SECOND", str(second)))
    assert own == (True, [0]) and given == (True, [0, second])
    assert starts == [0, second, second] and timer.endswith("period=4)")


# The thread comes first, since the first ESP32 may later have no room for its stack.
WORKER = """
work, done = [], []
def worker():
    while not work:
        sleep_ms(50)
    work[0]()
_thread.stack_size(16384)
_thread.start_new_thread(worker, ())
"""

VERBS = """
from ledchips import IS31FL3193, M13551, Group
def after(seconds, *done):
    sleep(seconds)
    report(list(i2c.registers[1:4]))
after(0, leds.on("red")); after(0, leds.toggle()); after(0, leds.toggle()); after(0, leds.off())
after(0.3, leds.fade("blue", 0.2))
after(0.1, leds.flash("green")); after(0.4)
after(0.1, leds.blink("white", 0.4)); after(0.2)
after(0.15, leds.pattern([("red", 0.1), ("teal", 0.2)])); after(0.5, leds.stop())
after(0, leds.pulse("red", 0.1, count=1, wait=True))
after(0.1, leds.layer(1).blink("red", 0.4, count=1), leds.on("blue")); after(0.4)

import micropython
other = Bus()
status = IS31FL3193(other, brightness=0.5)
chain = M13551(machine.Pin(4), 2)
both = Group(leds, status, chain)
running = effects.Rainbow(both, 0.5).start()
micropython.heap_lock()
alive = is_alive(i2c) and is_alive(other)
micropython.heap_unlock()
report((alive, running.error, chain.backend))

def verbs():
    both.layer(1).blink("red", count=1); both.flash("red")
    both.pulse("#f80"); both.pattern([("Red", 1)]); both.fade("blue", 0.03, wait=True)
    done.append(both.toggle())
work.append(verbs)
sleep(0.5)
report((done, list(both) == [0] * len(both)))
"""


def test_every_verb_and_a_locked_heap(image):
    *lights, locked, in_a_thread = run(image, WORKER, LEDS, VERBS)
    red, green, blue, dark, teal = [255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0], [0, 128, 128]
    assert lights == [red, dark, red, dark, blue, green, blue, [255] * 3, dark, teal, teal, dark, red, blue]
    assert locked == (True, None, "viper" if esp32.target(image).runs_native_code else "python")
    assert in_a_thread == ([None], True)


# The routine's stores are turned from the GPIO registers to memory, where the last bit of each length can be read.
VIPER = """
from array import array
from uctypes import addressof
from ledchips import M13551
chain = M13551(machine.Pin(4), 2, gamma=None, backend="viper")
chain[:] = 1, 128, 167, 255, 0, 60
enabled = machine.mem32[GPIO + 0x20] >> 4 & 1
report((enabled, machine.mem32[GPIO + 0x04] >> 4 & 1))
wire = chain._driver._wire
stores, plan, bits = array("I", (0, 0)), array("I", wire._plan), []
plan[0], plan[1] = addressof(stores), addressof(stores) + 4
for i in range(48):
    stores[0] = stores[1] = 0
    wire._routine(bytes([wire._data[i // 8] >> i % 8]), 1, plan)
    bits.append({(16, 0): 0, (0, 16): 1}[tuple(stores)])
report(bits)
start = time.ticks_us()
wire._routine(bytes(300), 2400, wire._plan)
report(time.ticks_diff(time.ticks_us(), start))
"""


def test_the_viper_back_end(image):
    if not esp32.target(image).runs_native_code:
        asking = "from ledchips import M13551\ntry:\n M13551(machine.Pin(4), backend='viper')\n"
        (said,) = run(image, asking, "except ValueError as error:\n report(str(error))")
        assert said == "backend must be one of ['python'] on this board, not 'viper'"
        return
    pad, bits, us = run(image, VIPER.replace("GPIO", gpio_base(image)))
    assert pad == (0, 0)  # released, after a last bit of 0
    assert bits == [byte >> i & 1 for byte in (60, 0, 255, 167, 128, 1) for i in range(8)]
    assert 2400e6 / us <= 600_000


BUSY = """
def compute():
    end = time.ticks_add(ticks_ms(), 500)
    while ticks_diff(end, ticks_ms()) > 0:
        pass
def stalls():
    "The longest that this thread's nap overruns, and that the lights stand still, while another computes."
    _thread.start_new_thread(compute, ())
    i2c.watch()
    start, longest = ticks_ms(), 0
    while ticks_diff(before := ticks_ms(), start) < 500:
        sleep_ms(20)
        longest = max(longest, ticks_diff(ticks_ms(), before) - 20)
    report((longest, i2c.longest_gap()))
    sleep_ms(100)
_thread.stack_size(16384)
stalls()
leds.pulse(period=1)
stalls()
leds.off()
timer = machine.Timer(SECOND)
timer.init(period=20, callback=lambda _: leds.toggle())
stalls()
"""

# A thread that nearly always has the lock, and is waiting for its bus.
SLOW_BUS = """
class SlowBus:
    def writeto(self, address, data):
        sleep_ms(2)
other = SN3218(SlowBus())
def hammer():
    while True:
        other.toggle()
_thread.start_new_thread(hammer, ())
stalls()
timer.deinit(); leds.pulse(period=1)
stalls()
"""


def test_a_busy_thread_stalls_nothing_for_longer_than_it_does_with_no_effect(image):
    fair = esp32.version(image) >= (1, 24)  # before that, a busy thread can starve the others whatever we do
    # With every effect loaded, the first ESP32 has no room left for these threads' stacks.
    (alone, _), *others = run(image, VERBS_ONLY, BUSY.replace("SECOND", str(second_timer(image))), SLOW_BUS * fair)
    assert len(others) == (4 if fair else 2)
    for nap, lights in others:
        assert lights <= 60 and (nap <= alone + 25 or not fair), others


TAKEN = """
rung = []
def is_ringing():
    rung.clear()
    sleep_ms(100)
    return len(rung) >= 4
def take(number):
    machine.Timer(number).init(period=20, callback=rung.append)
leds.pulse()
take(0)
leds.off()
report(is_ringing())
leds.pulse()
report((is_alive(i2c), is_ringing()))
effects.use_timer(None)
report(is_ringing())

effects.use_timer(machine.Timer(SECOND))
for spoil in (take, lambda number: machine.Timer(number).deinit()):
    spoil(SECOND)
    frozen = not is_alive(i2c)
    leds.pulse()
    report((frozen, is_alive(i2c)))
"""


def test_a_program_that_takes_the_timer_keeps_it_and_the_next_verb_brings_the_effects_back(image):
    after_off, after_a_verb, after_a_move, *given = run(image, LEDS, TAKEN.replace("SECOND", str(second_timer(image))))
    assert after_off and after_a_verb == (True, True) and after_a_move
    assert given == [(True, True)] * 2


FAST = """
rung = []
machine.Timer(0).init(freq=2000, callback=lambda _: rung or rung.append(1))
leds.pulse(); sleep_ms(50); rung.clear()
report((is_alive(i2c), bool(rung)))
"""
# With no wire to loop back on, this shows that the UART's timer is left as the UART set it.
UART = """
uart = machine.UART(1, 115200, tx=4, rx=5)
uart.irq(lambda _: None, machine.UART.IRQ_RXIDLE)
before = repr(machine.Timer(0))
leds.pulse()
report((is_alive(i2c), repr(machine.Timer(0)) == before))
"""


def test_a_fast_timer_and_a_uarts_are_left_to_the_program(image):
    """A UART has that interrupt from 1.24. Its timer is a fast one too, but is mostly at rest."""
    assert run(image, VERBS_ONLY, UART if esp32.version(image) >= (1, 24) else FAST) == [(True, True)]


KEPT_ALIVE = """
import micropython
errors = []
leds.keep_alive(0.1, on_error=errors.append); leds.on("green")
i2c.registers = bytearray(0x30)
micropython.heap_lock(); sleep_ms(150); micropython.heap_unlock()
report(list(i2c.registers[:4]))
i2c.loose = True
leds.crossfade(0.1); leds.on("red"); leds.flash("blue", 0.1); sleep_ms(300)
i2c.registers, i2c.loose = bytearray(0x30), False
sleep_ms(100)
report((list(i2c.registers[:4]), len(errors), len(starts)))
"""


def test_keep_alive(image):
    assert run(image, COUNTING, VERBS_ONLY, KEPT_ALIVE) == [[1, 0, 255, 0], ([1, 255, 0, 0], 1, 1)]


# The first ESP32's bus has a sensor at 0x48, which acknowledges every byte. So each write goes there.
REAL_BUS = """
import micropython
from ledchips import SN3218
class Moved:
    real = machine.I2C(0, sda=machine.Pin(21), scl=machine.Pin(22))
    def writeto(self, address, data):
        return self.real.writeto(0x48, data)
leds = SN3218(Moved())
leds.on("orange")
e = leds.fade("teal", 0.2)
micropython.heap_lock(); sleep_ms(300); micropython.heap_unlock()
try:
    SN3218(Moved.real)
except OSError as error:
    report((e.running, e.error, error.args[1]))
"""
# The C3's controller never answers, as if its bus were stuck.
STUCK_BUS = """
from ledchips import SN3218
leds = SN3218(machine.I2C(0, sda=machine.Pin(4), scl=machine.Pin(5)), reset=False)
errors = []
leds.keep_alive(on_error=errors.append)
begun = ticks_ms()
leds.on()
start, lost = ticks_ms(), 0
leds.pulse()
while ticks_diff(before := ticks_ms(), start) < 6000:
    sleep_ms(50)
    lost += max(0, ticks_diff(ticks_ms(), before) - 60)
report((ticks_diff(start, begun), lost, len(errors)))
"""


def test_the_firmwares_own_bus(image, tmp_path):
    if esp32.is_c3(image):
        ((first_ms, lost_ms, errors),) = run(image, STUCK_BUS)
        assert errors == 1 and first_ms > 200 and lost_ms < 600
        return
    trace = tmp_path / "trace"
    tracing = "-trace", f"i2c_*,file={trace}"
    ((running, error, missing),) = esp32.run(image, BUS + REAL_BUS, esp32.deployed(image), tracing)
    assert (running, error) == (False, None) and missing.startswith("SN3218 at 0x54: no answer")
    writes = [bytes.fromhex("".join(re.findall(r"data:0x(..)", one))) for one in trace.read_text().split("start")]
    assert light(models.SN3218(), [(0x54, data) for data in writes if data]) == [0, GAMMA[128], GAMMA[128]] * 6


BYSTANDER = """
def work(calls):
    if calls:
        return work(calls - 1)
    start = ticks_ms()
    while ticks_diff(ticks_ms(), start) < 150:
        pass
    done.append(i2c.longest_gap())
done = []
running = leds.pulse("teal", period=1)
for calls in range(6):
    i2c.watch()
    _thread.start_new_thread(work, (calls,))
    sleep_ms(200)
report((done, is_alive(i2c), running.error))
"""


def test_a_pulse_beside_a_default_thread_that_never_uses_the_library(image):
    ((gaps, alive, error),) = run(image, LEDS, BYSTANDER)
    assert len(gaps) == 6 and alive and error is None
    if not (esp32.is_c3(image) and esp32.version(image) < (1, 24)):  # whose default thread has no room for a frame
        assert gaps[0] <= 45


ALONE = """
import micropython
from sn3218 import SN3218
from is31fl3193 import IS31FL3193
from m13551 import M13551
for make in (SN3218, IS31FL3193):
    i2c.log = []
    driver = make(i2c)
    driver[:3] = 255, 128, 0
    driver.show()
    report(i2c.log)
chain = M13551(machine.Pin(4), 2)
micropython.heap_lock()
chain.fill(255); chain.show()
micropython.heap_unlock()
report((chain.backend, machine.mem32[GPIO + 0x20] >> 4 & 1, machine.mem32[GPIO + 0x04] >> 4 & 1))
"""


def test_each_driver_alone(image):
    target = esp32.target(image)
    files = {f"lib/{name}": text for one in library.DRIVERS for name, text in library.driver_files(target, one).items()}
    sn3218, is31fl3193, chain = esp32.run(image, BUS + ALONE.replace("GPIO", gpio_base(image)), files)
    assert light(models.SN3218(), sn3218) == [255, GAMMA[128]] + [0] * 16
    assert light(models.IS31FL3193(), is31fl3193) == [255, GAMMA[128], 0]
    assert chain == ("viper" if target.runs_native_code else "python", 0, 1)  # released, after a last bit of 1
