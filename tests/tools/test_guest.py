"""What a program finds in the simulator: the stand-ins for a board's modules, and the clock."""

import time

import pytest

from ledchips_tools.models import SN3218, Line
from ledchips_tools.sim import Rig
from support import raises


def test_machine_takes_the_keywords_that_a_pico_takes(start, runtime):
    session = start(runtime)
    session.run("""
from machine import Pin, Timer
ticks = []
Timer(-1).init(mode=Timer.PERIODIC, period=4, callback=ticks.append, hard=False)
Pin(10).irq(handler=None, trigger=Pin.IRQ_RISING, hard=False)
Pin(3).init(mode=Pin.OUT, pull=None, value=1)
""")
    session.idle(0.1)
    assert (session.value("len(ticks)"), session.rig.pins) == (25, {3: Line.HIGH})


def test_deep_sleep_stops_timers_and_ends_the_program_while_a_chip_carries_on(bench):
    b = bench("IS31FL3193")
    b.run("import machine; c.fill(255); c.ramp_up(2); machine.lightsleep(500)")
    started, dim = b.rig.now, b.light[0]
    with raises("SystemExit", "0"):
        b.run("machine.Timer(period=100, callback=lambda _: c.fill(0)); machine.deepsleep(3000); c.fill(0)")
    assert 0 < dim < 100 and b.light == [255] * 3
    assert b.rig.now - started == pytest.approx(3e9, rel=0.01)


@pytest.mark.parametrize("runtime", ["cpython", "micropython", "pico", "circuitpython"])
def test_the_date_starts_as_the_hosts_and_follows_virtual_time(start, runtime):
    before = time.time()
    session = start(runtime, blank=True)
    session.set_clock()
    session.run(
        "import time; first = time.localtime(), time.time(); time.sleep(3); second = time.localtime(), time.time()"
    )
    dates, seconds = session.value("[tuple(t[0])[:6] for t in (first, second)], second[1] - first[1]")
    first, second = (time.mktime((*date, 0, 0, -1)) for date in dates)
    assert before - 1 <= first <= time.time() + 1
    assert 3 <= second - first <= 4 and 3 <= seconds <= 4


def test_a_circuitpython_program_finds_bus_device(start, runtime):
    rig = Rig()
    chip = rig.add(SN3218())
    start(runtime, rig).run(
        "import board, busio\nfrom adafruit_bus_device.i2c_device import I2CDevice\n"
        "with I2CDevice(busio.I2C(board.GP5, board.GP4), 0x54, probe=False) as device: device.write(bytes((0, 1)))"
    )
    assert chip.awake


def test_a_second_thread_is_refused_the_bus_and_the_session_goes_on(bench):
    b = bench("SN3218")
    b.run("""
import _thread
done, errors = _thread.allocate_lock(), []
def work():
    try:
        i2c.scan()
    except RuntimeError as error:
        errors.append(str(error))
    done.release()
done.acquire(); _thread.start_new_thread(work, ()); done.acquire()
c.fill(255)
""")
    assert "only the main thread" in b.value("errors")[0] and b.light == [255] * 18


def test_ask_keeps_its_answer_apart_from_what_callbacks_print(start, runtime):
    session, printed = start(runtime), []
    session.on_output = printed.append
    session.run("import machine; machine.Timer(period=1, callback=lambda _: print('tick'))")
    printed.clear()
    assert (session.ask("print(6 * 7)"), session.ask("print(missing)")) == ("42\n", "")
    assert "".join(printed) == "tick\n" * 2


@pytest.mark.parametrize("runtime", ["cpython", "micropython", "pico"])
@pytest.mark.parametrize("ending", ["sys.exit()", "machine.deepsleep(10)"])
def test_a_session_knows_of_timers_and_outlives_a_programs_end(start, runtime, ending):
    session = start(runtime, blank=True)
    session.run("import machine, sys, time; timer = machine.Timer(period=20, callback=id); time.sleep(0.03)")
    assert session.timer_running()
    session.run("timer.deinit()")
    assert not session.timer_running()
    with raises("SystemExit", "0"):
        session.run(ending)
    assert session.value("6 * 7") == 42


def test_a_whole_firmware_finds_pwm_adc_and_its_reset_cause(start, runtime):
    session = start(runtime)
    session.rig.levels[27] = 1
    session.run("import machine; pwm = machine.PWM(machine.Pin(15), freq=1000, duty_u16=16384)")
    assert session.value("pwm.freq(), pwm.duty_u16(), pwm.duty_ns() // 1000") == (1000, 16384, 250)
    assert session.value("machine.ADC(1).read_u16(), machine.reset_cause() == machine.PWRON_RESET") == (65535, True)
    with raises("SystemExit"):
        session.run("machine.deepsleep(10)")
    assert session.value("machine.reset_cause() == machine.DEEPSLEEP_RESET")


def test_a_button_ends_a_light_sleep(start, runtime):
    session = start(runtime)
    rig = session.rig
    rig.on_time.append(lambda: rig.levels.update({14: int(rig.now < 50e6)}))
    session.run("import machine; machine.Pin(14, machine.Pin.IN).irq(id); machine.lightsleep(9000)")
    assert rig.now == pytest.approx(51e6, abs=2e6)


def test_a_program_keeps_the_same_time_whether_or_not_anything_watches_the_clock(bench):
    def changes(watched):
        b = bench("M13551")
        if watched:
            b.rig.on_time.append(int)
        b.run("c.blink(period=0.06)")
        started = b.rig.now
        seen = b.watch(lambda: (b.rig.now - started, b.light))
        b.run("for i in range(99): time.ticks_ms(); time.sleep_ms(i % 7)")
        return seen, b.rig.now - started

    assert changes(True) == changes(False) and len(changes(False)[0]) > 8
