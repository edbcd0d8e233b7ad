"""The M13551's `spi` back end on stock firmware. Each image boots once."""

import pytest

import esp32
from ledchips_tools import library, models, paths
from ledchips_tools.models import Line
from ledchips_tools.sim import uf2
from ledchips_tools.sim._emulator.pico_spi import PicoSPI
from ledchips_tools.sim.wiring import AutoRig
from support import GAMMA, raises

PICOS = sorted([*paths.FIRMWARE.glob("micropython*.uf2"), *paths.FIRMWARE.glob("circuitpython*.uf2")])
SSPCR0 = 0x40040000  # of SPI1
N = 33  # chips: enough for DMA, and for `ulab`, which would leave garbage
LEVELS = [7 * i % 256 for i in range(3 * N)]

MICROPYTHON = """
import gc, time
from machine import SPI, Pin, SoftSPI
hardware = lambda **more: SPI(1, sck=Pin(14), mosi=Pin(15), **more)
software = lambda: SoftSPI(sck=Pin(12), mosi=Pin(13), miso=Pin(16))
"""
CIRCUITPYTHON = """
import bitbangio, board, busio, gc, time
hardware = lambda **more: busio.SPI(board.GP14, board.GP15)
software = lambda: bitbangio.SPI(board.GP12, board.GP13)
"""
GARBAGE = """
def garbage(chain):
    before = gc.mem_alloc()
    chain.fill(9)
    chain.show()
    return gc.mem_alloc() - before
"""


def each(images, kind):
    missing = [pytest.param(None, marks=pytest.mark.skip(f"there is no {kind} image in {paths.FIRMWARE}"))]
    return pytest.mark.parametrize("image", images or missing, ids=lambda image: image and image.stem)


def check_frames(board, bus, mosi, freq, lsb_first=True):
    """Return the bit rate."""
    board.run(f"c = M13551({bus}, {N}, freq={freq}, lsb_first={lsb_first}, gamma=None)")
    chain = board.rig.chains[mosi]
    chain.lsb_first = lsb_first
    board.run(f"c.pwm = memoryview(bytearray(b'..' + {bytes(LEVELS)!r}))[2:]; c.show()")
    assert chain.light(0) == LEVELS and board.rig.pins[mosi - 1] is Line.HIGH
    assert min(chain.frames[-1].periods) >= 1e9 / freq
    assert board.value("garbage(c), garbage(c)")[1] == 0
    assert board.value("c.frame_us") == pytest.approx(24e6 * N / chain.frames[-1].rate + 800, rel=0.2, abs=2000)
    return chain.frames[-1].rate


def check_a_short_chain(board, bus, mosi, freq):
    board.run(f"c = M13551({bus}, 2, freq={freq}); c.fill(9)")
    board.run("c[:3] = True, False, 1; c[4] = True; c[5] = False; c.show()")
    assert board.rig.chains[mosi].light(0)[:6] == [255, 0, 1, GAMMA[9], 255, 0]


@each(PICOS, "Pico")
def test_the_driver_alone_on_a_picos_hardware_and_software_buses(start, image):
    runtime = uf2.read(image).runtime
    files = {f"lib/{name}": text for name, text in library.driver_files(None, "m13551").items()}
    board = start(runtime, AutoRig(), files, blank=True, firmware=image)
    PicoSPI(board.mcu, board.rig, 1)
    board.rig.add_chain(models.M13551(), 13, 12)
    board.run((MICROPYTHON if runtime == "pico" else CIRCUITPYTHON) + GARBAGE)
    board.run("from m13551 import M13551\nhard, soft = hardware(bits=16), software()")
    check_frames(board, "hard", 15, 200_000, lsb_first=False)  # of which MicroPython 1.22 makes 244,140
    assert check_frames(board, "hard", 15, 660_000) >= 0.95 * 660_000
    assert board.mcu.read_uint32(SSPCR0) & 0xFF == 0b01_00_0111  # SPH 0, SPO 1, Motorola's format, 8 bits
    check_a_short_chain(board, "hard", 15, 5000)
    if runtime == "circuitpython" and board.value("__import__('sys').implementation.version[:2]") >= (10, 1):
        with raises("OSError"):  # the manual says that this firmware's `bitbangio.SPI` fails every write
            board.run("soft.try_lock(); soft.write(b'a')")
    else:
        assert check_frames(board, "soft", 13, 600_000) > 100_000
        check_a_short_chain(board, "soft", 13, 600_000)


BESIDE_A_PROGRAM = """
import machine
from ledchips import M13551
timer = machine.Timer(freq=1000, callback=lambda _: time.sleep_us(450))
M13551(hardware(), 30).pulse("red", 0.1)
time.sleep_ms(50)
c = M13551(hardware(), 30)
c.blink("blue", 0.06)
time.sleep_ms(75)
"""


def test_background_effects_beside_a_busy_timer_and_a_second_chain_on_the_bus(start):
    board = start("pico", AutoRig())
    PicoSPI(board.mcu, board.rig, 1)
    seen = set()
    board.rig.on_change.append(lambda: seen.add(tuple(board.rig.chains[15].light(0))))
    assert board.run(MICROPYTHON + BESIDE_A_PROGRAM) == ""
    assert all(light == light[:3] * 30 for light in seen)
    assert any(light[2] for light in seen) and (255, 0, 0) * 30 in seen
    seen.clear()
    board.idle(0.1)
    assert seen == {(255, 0, 0) * 30, (0,) * 90}


# QEMU never ends a hardware write, so this bus keeps the frames, and leaves the rest to the firmware's.
ON_AN_ESP32 = """
import gc, time
from machine import SPI, Pin, SoftSPI
from ledchips import M13551
class Bus:
    MSB, write_readinto = SPI.MSB, None
    def __init__(self, real):
        self.real, self.init, self.frames = real, real.init, []
    def __str__(self):
        return str(self.real)
    def write(self, data):
        self.frames.append(bytes(data))
bus = Bus(SPI(1, sck=Pin(4), mosi=Pin(5), miso=None, firstbit=SPI.LSB))
for freq in (660_000, 600_000, 200_000):
    chain = M13551(bus, 2, freq=freq, gamma=None)
    chain[:] = 1, 2, 3, 4, 5, 6
    report((freq, dict(field.split("=") for field in str(bus)[4:-1].split(", ")), bus.frames[-1]))
chain = M13551(SoftSPI(sck=Pin(2), mosi=Pin(0), miso=Pin(5)), 30)
{garbage}
garbage(chain)
report(garbage(chain))
chain.fade("red", 0.1)
time.sleep(0.3)
report((chain.backend, list(chain)[:3]))
"""


@each(esp32.IMAGES, "ESP32")
def test_an_esp32_is_asked_for_a_rate_that_it_does_not_round_up(image):
    *hardware, garbage, software = esp32.run(image, ON_AN_ESP32.replace("{garbage}", GARBAGE), esp32.deployed(image))
    for freq, settings, frame in hardware:
        assert 0.98 * freq <= int(settings["baudrate"]) <= freq
        assert [settings[name] for name in ("polarity", "phase", "bits", "firstbit")] == ["1", "0", "8", "0"]
        assert frame == b"\x60\xa0\x20\xc0\x40\x80"
    assert (garbage, software) == (0, ("spi", [0, 0, 255]))
