"""The M13551's `spi` back end, on the stand-ins and on buses that behave as other ports' do."""

import importlib
import sys
import types

import pytest

from ledchips_tools import library, models, paths
from ledchips_tools.models import Line
from ledchips_tools.sim import Rig
from support import GAMMA, raises

SCK, MOSI = 14, 15
BUSES = {
    "SPI": "SPI(1, sck=Pin(14), mosi=Pin(15))",
    "SoftSPI": "SoftSPI(sck=Pin(14), mosi=Pin(15), miso=Pin(12))",
    "busio": "busio.SPI(board.GP14, board.GP15)",
    "bitbangio": "bitbangio.SPI(board.GP14, board.GP15)",
}
IMPORTS = "import bitbangio, board, busio, sys, time\nfrom machine import SPI, Pin, SoftSPI\n"
DRIVER, LIBRARY = "from m13551 import M13551", "from ledchips import M13551"
ALONE = {f"lib/{name}": text for name, text in library.driver_files(None, "m13551").items()}


@pytest.fixture
def wired(start, runtime):
    """A session that has `M13551`, and the model of four chips behind a buffer."""

    def wired(source=LIBRARY, runtime=runtime):
        rig = Rig()
        chain = rig.add_chain(models.M13551(4), MOSI, SCK)
        session = start(runtime, rig, ALONE, blank=source == DRIVER)
        session.run(IMPORTS + source)
        return session, chain

    return wired


@pytest.mark.parametrize("source", [DRIVER, LIBRARY])
def test_each_bus_lights_the_chain_no_faster_than_asked(wired, source):
    s, chain = wired(source)
    for bus in BUSES.values():
        s.run(f"bus = {bus}")
        for freq, chain.lsb_first in ((660_000, True), (200_000, False), (5000, True)):
            s.run(f"c = M13551(bus, 4, freq={freq}, lsb_first={chain.lsb_first}, gamma=None)")
            s.run("c[:] = range(120, 132); c.show()")
            assert (s.value("c.backend"), chain.light(0)) == ("spi", list(range(120, 132)))
            assert 1e9 / freq <= min(chain.frames[-1].periods) <= 1.35e9 / freq
            assert s.rig.pins[SCK] is Line.HIGH
        s.run("c.deinit(); bus.deinit()")
        assert not any(chain.light(0))


@pytest.mark.parametrize("lsb_first", [True, False])
def test_every_value_reaches_the_chips(wired, lsb_first):
    s, chain = wired(DRIVER)
    chain.n, chain.lsb_first = None, lsb_first
    s.run(f"c = M13551({BUSES['SPI']}, 86, lsb_first={lsb_first}); c.pwm[:256] = bytes(range(256)); c.show()")
    assert chain.light(0) == [*range(256), 0, 0]
    assert s.value("c.frame_us") == pytest.approx(86 * 40 + 800, rel=0.02)


@pytest.mark.parametrize("source", [DRIVER, LIBRARY])
def test_a_chain_on_a_pin_loads_none_of_it(wired, source):
    s, _ = wired(source)
    s.run("before = set(sys.modules); M13551(Pin(2)).show(); on_a_pin = set(sys.modules)")
    s.run(f"M13551({BUSES['SPI']})")
    assert any(name.endswith("m13551._spi") for name in s.value("sorted(set(sys.modules) - on_a_pin)"))


def test_refusals_leave_the_chain_on_that_bus_alone(wired):
    s, chain = wired()
    s.run(f"bus = {BUSES['SPI']}; c = M13551(bus, 4); c.fill(255)")
    for arguments, message in (("oe=Pin(3)", "takes no oe"), ("backend='python'", "'spi' or None"), ("0", "1 to")):
        with raises("ValueError", message):
            s.run(f"M13551(bus, {arguments})")
    s.run("c[0] = 0")
    assert chain.light(0) == [0] + [255] * 11
    assert s.value("M13551(bus, 4, backend='spi').backend") == "spi"


@pytest.mark.parametrize("bus", ["SPI", "SoftSPI"])
def test_a_program_that_is_run_again_takes_over_from_its_own_effect(wired, bus):
    """Making the bus again puts it in mode 0, and a hardware one at 1 MHz, which the model would refuse."""
    s, chain = wired()
    s.run(f"old = M13551({BUSES[bus]}, 4); old.pulse('red', 0.2); time.sleep(0.05)")
    s.run(f"bus = {BUSES[bus]}; time.sleep(0.05)")
    assert chain.light(0)[:2] == [0, 0] and chain.light(0)[2] > 100
    s.run("c = M13551(bus, 4); c.on('blue'); time.sleep(0.1); old.deinit()")
    assert chain.light(0) == [255, 0, 0] * 4
    with raises("ValueError", "deinit"):
        s.run("old.fill(1)")


def test_two_buses_carry_two_chains(wired):
    s, chain = wired()
    other = s.rig.add_chain(models.M13551(1), 3, 2)
    s.run(f"a, b = M13551({BUSES['SoftSPI']}, 4), M13551(SoftSPI(sck=Pin(2), mosi=Pin(3), miso=Pin(12)))")
    s.run("a.fill(255); b.fill(100)")
    assert (chain.light(0), other.light(0)) == ([255] * 12, [GAMMA[100]] * 3)


def test_the_lock_is_left_as_it_was_found_and_the_bus_stays_open(wired):
    s, chain = wired()
    s.run(f"bus = {BUSES['busio']}; c = M13551(bus, 4); c.fill(100)")
    assert s.value("bus.try_lock()")
    s.run("c.fill(255)")
    assert chain.light(0) == [255] * 12 and not s.value("bus.try_lock()")
    s.run("bus.unlock(); bus.write = None")
    with raises("TypeError"):
        s.run("c.fill(0)")
    s.run("del bus.write; c.show()")
    assert not any(chain.light(0))
    assert s.value("c.deinit(), bus.try_lock()") == (None, True)


def test_a_callback_that_shows_just_before_a_write_spoils_no_frame(wired):
    s, chain = wired(DRIVER)
    s.run(f"bus = {BUSES['SPI']}; c = M13551(bus, 4, gamma=None)")
    s.run("def write(data):\n del bus.write\n c[0] = 3\n c.show()\n bus.write(data)")
    s.run("bus.write = write; c.fill(1); c.show()")
    assert chain.light(0) == [3] + [1] * 11


@pytest.mark.parametrize("runtime", ["micropython"])
@pytest.mark.parametrize("source", [DRIVER, LIBRARY])
def test_a_frame_allocates_nothing(wired, source):
    s, chain = wired(source)
    for level, bus in enumerate(BUSES.values(), 1):
        s.run(f"import micropython\nbus = {bus}; c = M13551(bus, 4, gamma=None); c.fill(9)")
        s.run(f"micropython.heap_lock(); c.fill({level}); c.show(); micropython.heap_unlock()")
        assert chain.light(0) == [level] * 12
        s.run("c.deinit(); bus.deinit()")


def test_first_light_takes_a_bus(wired):
    s, chain = wired()
    program = (paths.EXAMPLES / "first_light_m13551.py").read_text().replace("wiring.data", BUSES["SPI"])
    seen = []
    s.rig.on_change.append(lambda: seen.append(chain.light(0)[:3]))
    printed = s.run(f"answers = list('4yybgr')\ninput = lambda question: answers.pop(0)\n{program}")
    assert 'Pixels(chain, "BGR")' in printed and [0x0F] * 3 in seen and [0, 0, 255] in seen


class Port:
    """A `machine.SPI` that makes `rounded(baudrate)` of what it is asked for, and shows `text` as its `repr`."""

    write_readinto = None

    def __init__(self, rounded, text):
        self.rounded, self.text, self.written_at = rounded, text, []

    def __repr__(self):
        return (
            self.text.format(asked=self.asked, rate=self.rounded(self.asked)) if hasattr(self, "asked") else self.text
        )

    def init(self, *, baudrate, polarity, phase):
        self.asked = baudrate

    def write(self, data):
        self.written_at.append(self.rounded(self.asked))


def nrf(asked):
    return next(rate for rate in (125_000, 250_000, 500_000, 1_000_000) if asked <= rate)


def esp8266(asked):
    return 40_000_000 // (40_000_000 // asked)


def samd(asked):
    return 24_000_000 // (24_000_000 // asked)


@pytest.fixture
def driver(monkeypatch):
    """On this interpreter, and with no chains left from another test."""
    for name in [name for name in sys.modules if name.partition(".")[0] == "m13551"]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.syspath_prepend(library.LIBRARY / "drivers")
    yield importlib.import_module("m13551").M13551
    for name in [name for name in sys.modules if name.partition(".")[0] == "m13551"]:
        del sys.modules[name]


@pytest.mark.parametrize(
    ("rounded", "text", "freq", "rate"),
    [
        (esp8266, "HSPI(id=1, baudrate={rate}, polarity=1, phase=0)", 660_000, 655_737),
        (nrf, "SPI(0, baudrate={rate}, polarity=1, phase=0)", 660_000, 500_000),
        (nrf, "SPI(0, baudrate={rate}, polarity=1, phase=0)", 499_999, 250_000),
        (nrf, "SPI(0)", 600_000, 500_000),
        (samd, "SPI(0, baudrate={asked}, firstbit=0)", 660_000, 648_648),
        (samd, "SPI(0, baudrate={asked}, firstbit=0)", 600_000, 600_000),
    ],
)
def test_a_port_that_rounds_up_is_asked_for_less(driver, rounded, text, freq, rate):
    bus = Port(rounded, text)
    driver(bus, freq=freq).show()
    assert bus.written_at == [rate, rate]


def test_a_port_that_cannot_go_slowly_enough_is_refused_and_sent_nothing(driver):
    bus = Port(nrf, "SPI(0, baudrate={rate})")
    with pytest.raises(ValueError, match="no slower than 125000 Hz"):
        driver(bus, freq=100_000)
    assert bus.written_at == []


@pytest.mark.parametrize(("platform", "clock"), [("samd", 48_000_000), ("renesas-ra", 120_000_000)])
def test_a_port_that_hides_its_slowest_rate_is_refused_beneath_it(driver, monkeypatch, platform, clock):
    """The rate is the clock over 2 * (1 + a register of 8 bits)."""
    monkeypatch.setattr(sys, "platform", platform)
    slowest = clock // 512
    bus = Port(int, "SPI(0, baudrate={asked})")
    with pytest.raises(ValueError, match=f"no slower than {slowest} Hz"):
        driver(bus, freq=slowest - 1)
    driver(bus, freq=slowest)
    assert bus.written_at == [slowest]
    software = Port(int, "SoftSPI(baudrate={rate}, sck=1)")
    driver(software, freq=5000)
    assert software.written_at == [5000]


def test_a_new_object_for_the_same_hardware_takes_over_its_chain(driver):
    """A SAMD's, an i.MX RT's and Zephyr's `SPI(1)` is a new object each time."""
    old, other, new = (driver(Port(samd, f"SPI({number}, baudrate={{asked}})")) for number in (1, 2, 1))
    new.show()
    other.show()
    with pytest.raises(ValueError, match="used after deinit"):
        old.show()


def test_an_esp8266s_bus_takes_no_chain_that_it_would_pause_in(driver):
    bus = Port(esp8266, "HSPI(id=1, baudrate={rate})")
    driver(bus, 341)
    with pytest.raises(ValueError, match="n can be 1 to 341"):
        driver(bus, 342)


@pytest.mark.parametrize(("bufsize", "most"), [(None, 1365), ("9000", 3000)])
def test_blinka_gives_spidev_each_frame_in_one_transfer(driver, monkeypatch, tmp_path, bufsize, most):
    """Blinka's own classes, down to the `ioctl`."""
    linux = types.SimpleNamespace(board=type("Board", (), {"__getattr__": lambda _, name: "linux" in name})())
    linux.chip = types.SimpleNamespace(id=None)
    agnostic = types.SimpleNamespace(detector=linux, board_id=None, implementation="cpython")
    monkeypatch.setitem(sys.modules, "adafruit_blinka.agnostic", agnostic)
    for name in ("busio", "adafruit_blinka.microcontroller.generic_linux.spi"):
        monkeypatch.setitem(sys.modules, name, None)  # so that the test's own import is undone
        del sys.modules[name]
    import busio
    from adafruit_blinka.microcontroller.generic_linux.spi import SPI
    from Adafruit_PureIO import spi as spidev

    transfers = []
    monkeypatch.setenv("SPI_BUFSIZE", bufsize) if bufsize else monkeypatch.delenv("SPI_BUFSIZE", raising=False)
    monkeypatch.setattr(spidev, "ioctl", lambda _, request, data, *more: transfers.append(data))
    for name in ("max_speed_hz", "mode", "bits_per_word"):  # each is another `ioctl`
        monkeypatch.setattr(spidev.SPI, name, None)
    (tmp_path / "spidev").touch()
    port = SPI.__new__(SPI)
    port._spi = spidev.SPI(str(tmp_path / "spidev"))
    bus = busio.SPI.__new__(busio.SPI)
    bus._spi = port
    driver(bus, most)
    assert (len(transfers), port._spi.mode, port._spi.max_speed_hz) == (1, 2, 600_000)
    with pytest.raises(ValueError, match=f"n can be 1 to {most}, or raise spidev.bufsiz"):
        driver(bus, most + 1)
