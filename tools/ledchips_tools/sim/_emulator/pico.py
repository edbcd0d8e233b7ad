"""Stock firmware on an emulated Raspberry Pi Pico, with its buses and pins on a rig."""

import codecs
import time
from collections import deque
from collections.abc import Callable
from functools import partial
from pathlib import Path

from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.execute_batch import execute_batch
from rp2040py.gpio_pin import GPIOPinState
from rp2040py.peripherals.i2c import R_TX_EMPTY, RPI2C, I2CMode
from rp2040py.peripherals.reset import RESET, RESET_I2C0, RESET_I2C1
from rp2040py.simulator import Simulator
from rp2040py.usb.cdc import USBCDC
from rp2040py.utils.logging import ConsoleLogger, LogLevel

from ... import ToolError
from ...models import Line
from ..bus import Bus
from ..rig import MILLISECOND, Rig
from ..session import Session
from . import uf2
from .flash import fat_image, littlefs_image
from .pico_spi import PicoSPI
from .soft_i2c import SoftI2C

_LINES = {GPIOPinState.LOW: Line.LOW, GPIOPinState.HIGH: Line.HIGH, GPIOPinState.INPUT: Line.RELEASED}
_SOFT_I2C_SDA = (0, 4, 6, 8, 20)  # SCL is the next pin, and the bus is the one the RP2040 has there
PIO_JITTER = 80  # ns: the emulator runs PIO only between the CPU's instructions, which take up to ten cycles
_CYCLE = 8  # ns
_PIO_TICKS = 100  # alarms after the last instruction, in which DMA may refill a FIFO
_NEVER = 1000 * MILLISECOND  # a state machine that is stalled is due far later than this
_TIMER_ALARM = 3  # the hardware alarm behind every `machine.Timer`: that of the Pico SDK's default pool
_MEMORY_ACCESS = "read_uint8", "read_uint16", "read_uint32", "write_uint8", "write_uint16", "write_uint32"
_RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"


class Pico(Session):
    """Code goes in through the raw REPL. `send`, `received` and `step` are the bare serial port."""

    def __init__(self, rig: Rig, firmware: Path, files: dict[str, bytes], circuitpython: bool = False) -> None:
        super().__init__(rig)
        self.received = bytearray()
        self._circuitpython = circuitpython
        self._unsent: deque[int] = deque()
        self._inputs: dict[int, bool] = {}
        self._simulator = Simulator()
        self.mcu = mcu = self._simulator.rp2040
        mcu.logger = ConsoleLogger(LogLevel.ERROR)
        for name in _MEMORY_ACCESS:  # its core looks one up for each access, and binding it there takes half the time
            setattr(mcu, name, getattr(mcu, name))
        mcu.load_bootrom(BOOTROM_B1)
        image, make_drive = uf2.read(firmware), fat_image if circuitpython else littlefs_image
        mcu.flash[: len(image.flash)] = image.flash
        mcu.flash[image.drive] = make_drive(files, image.drive.stop - image.drive.start)
        mcu.core.pc = 0x10000000

        connected: list[bool] = []
        self._usb = USBCDC(mcu.usb_ctrl)
        self._usb.on_serial_data = self.received.extend
        self._usb.on_device_connected = lambda: connected.append(True)
        assert mcu.usb_ctrl.on_endpoint_read
        self._usb_read, mcu.usb_ctrl.on_endpoint_read = mcu.usb_ctrl.on_endpoint_read, self._await_input
        self._wanted: tuple[int, int] | None = None
        self._pio_tick = mcu.clock.create_alarm(self._pace_pio)
        self._pio_ticks_left = self._pio_gap = 0
        self._pause = mcu.clock.create_alarm(self._simulator.stop)
        self._reset = False
        self._reboot, mcu.watchdog.on_watchdog_trigger = mcu.watchdog.on_watchdog_trigger, self._on_reset
        self._wire_pins()
        self._wire_resets()
        for block, bus in zip(mcu.i2c, rig.buses, strict=True):
            self._wire_i2c(block, bus)
        for number in range(len(mcu.spi)):
            PicoSPI(mcu, rig, number)
        while circuitpython and not connected and self._now() < 5000 * MILLISECOND:
            self.step(MILLISECOND // 10)  # it spins for two seconds before it starts USB: hurry the clock
            mcu.clock.tick(2 * MILLISECOND)
        self._wait(lambda: bool(connected))
        self.enter_raw_repl()

    def send(self, data: bytes) -> None:
        self._unsent.extend(data)

    def step(self, nanoseconds: int = MILLISECOND) -> None:
        while self._unsent and not self._usb.tx_fifo.full:
            self._usb.send_serial_byte(self._unsent.popleft())
        if self._wanted and not self._usb.tx_fifo.empty:
            wanted, self._wanted = self._wanted, None
            self._usb_read(*wanted)
        self._pause.schedule(nanoseconds)
        self._simulator.stopped = False
        while not self._simulator.stopped:
            execute_batch(self._simulator, 1)
        self.rig.advance(self._now())
        for pin, level in self.rig.inputs().items():
            if self._inputs.get(pin) != level:
                self._inputs[pin] = level
                self.mcu.gpio[pin].set_input_value(level)

    def expect(self, ending: bytes) -> bytes:
        """Take what the board prints, up to and with `ending`."""
        self._wait(lambda: ending in self.received)
        taken = bytes(self.received[: self.received.index(ending) + len(ending)])
        del self.received[: len(taken)]
        return taken

    def enter_raw_repl(self) -> None:
        def knock() -> None:  # again and again, since CircuitPython drops keys until it has booted
            self.send(b"\x03\r\x01")
            deadline = self._now() + 200 * MILLISECOND
            while _RAW_PROMPT not in self.received and self._now() < deadline:
                self.step()

        self._wait(lambda: _RAW_PROMPT in self.received, knock)
        self.idle(0.01)
        self.received.clear()

    def set_clock(self) -> None:
        now = time.localtime()  # a board knows no time zone, so it gets the local time
        if self._circuitpython:
            self.run(f"__import__('rtc').RTC().datetime = __import__('time').struct_time({tuple(now)})")
        else:
            self.run(f"__import__('machine').RTC().datetime({(*now[:3], now.tm_wday, *now[3:6], 0)})")

    def timer_running(self) -> bool:
        if self._circuitpython:
            return False
        alarm = self.mcu.timer.alarms[_TIMER_ALARM]
        if alarm.armed:  # a stopped timer's alarm stays so until it falls due, so bring that forward
            self.ask("__timer = __import__('machine').Timer(-1, mode=0, period=1, callback=id)")
            self.idle(0.025)
        return alarm.armed

    def idle(self, seconds: float) -> None:
        for _ in range(round(seconds * 1000)):
            self.step()

    def interrupt(self) -> None:
        self.send(b"\x03")

    def close(self) -> None:
        self._pause.cancel()

    def _execute(self, code: str, name: str) -> str:
        self._reset = False
        self.send((code or "pass").encode() + b"\x04")
        self._print(self.expect(b"OK")[:-2].decode().replace("\r", ""))  # what callbacks printed
        decoder = codecs.getincrementaldecoder("utf-8")("replace")
        while True:
            output = self.received.partition(b"\x04")[0]
            del self.received[: len(output)]
            if output:
                self._print(decoder.decode(bytes(output)).replace("\r", ""))
            if self.received:
                break
            if self._reset:  # by `deepsleep`, `reset` or the watchdog
                self.enter_raw_repl()
                return "SystemExit: 0"
            self.step()
        self.expect(b"\x04")
        traceback = self.expect(b"\x04")[:-1].decode().replace("\r", "")
        if b"soft reboot" in self.expect(b">"):  # how the firmware takes `sys.exit()`, whatever its status
            return "SystemExit: 0"
        return traceback.replace('"<stdin>"', f'"{name}"')

    def _on_reset(self) -> None:
        self._reset = True
        self._reboot()

    def _now(self) -> int:
        return round(self.mcu.clock.nanos)

    def _wait(self, done: Callable[[], bool], step: Callable[[], None] | None = None) -> None:
        deadline = self._now() + 30_000 * MILLISECOND
        while not done():
            if self._now() > deadline:
                raise ToolError(f"The emulated board stopped answering after {bytes(self.received[-200:])!r}.")
            (step or self.step)()

    def _await_input(self, endpoint: int, size: int) -> None:
        # Left alone, the emulator answers with an empty packet every 10 us. No USB host does that,
        # and the interrupts would be counted in every timing.
        if self._usb.tx_fifo.empty and endpoint == self._usb._out_endpoint:
            self._wanted = endpoint, size
        else:
            self._usb_read(endpoint, size)

    def _pace_pio(self) -> None:
        # While the CPU sleeps, the emulator jumps to the next alarm and runs one PIO instruction. So while a state
        # machine is at work there is an alarm shortly before each is due, and then one every three cycles.
        waits = [(pio.next_due_fp - pio.cycle_fp) * _CYCLE // 256 for pio in self.mcu.pio if not pio.stopped]
        due = min(waits, default=_NEVER)
        at_work = due < _NEVER
        self._pio_ticks_left = _PIO_TICKS if at_work else self._pio_ticks_left - 1
        # The blocks learn only after this of the time that has just passed.
        self._pio_gap = max(3 * _CYCLE, (due - self._pio_gap - PIO_JITTER) // _CYCLE * _CYCLE if at_work else 0)
        if self._pio_ticks_left > 0:
            self._pio_tick.schedule(self._pio_gap)

    def _wire_pins(self) -> None:
        for pin, pad in enumerate(self.mcu.gpio):
            pad.add_listener(partial(self._pin_changed, pin))
            pad.set_input_value(True)  # the bus pull-ups, which CircuitPython checks for
        self._soft_buses = {
            sda: SoftI2C(self.rig.buses[sda >> 1 & 1], self.mcu.gpio[sda].set_input_value) for sda in _SOFT_I2C_SDA
        }

    def _pin_changed(self, pin: int, state: GPIOPinState, _: GPIOPinState) -> None:
        rig, now, sda = self.rig, self._now(), pin & ~1
        self._pace_pio()
        rig.jitter = PIO_JITTER if self._pio_ticks_left > 0 else 0
        # The emulator reports a stalled `out` together with the next instruction, lowest pin first. A buffer's data
        # changed before its enable fell, so that has to come first.
        if state is GPIOPinState.LOW and pin not in rig.chains:
            for data in list(rig.chains):
                self.mcu.gpio[data].check_for_updates()
        rig.drive(pin, _LINES.get(state, Line.PULLED), now)
        if sda in self._soft_buses and sda not in rig.chains and sda + 1 not in rig.chains:
            self._soft_buses[sda].update(rig.pins.get(sda) is not Line.LOW, rig.pins.get(sda + 1) is not Line.LOW, now)

    def _wire_resets(self) -> None:
        """The firmware closes a bus by putting its block in reset, which the emulator only notes."""
        note = self.mcu.resets.write_uint32

        def write(offset: int, value: int) -> None:
            note(offset, value)
            for block, bit in zip(self.mcu.i2c, (RESET_I2C0, RESET_I2C1), strict=True):
                if offset == RESET and value & bit:
                    block.reset()

        self.mcu.resets.write_uint32 = write  # type: ignore[method-assign]

    def _wire_i2c(self, block: RPI2C, bus: Bus) -> None:
        def connect(address: int, mode: I2CMode) -> None:
            self.rig.now = self._now()
            answered = bus.start(address, mode == I2CMode.READ, self.rig.now)
            block.complete_connect(answered)
            if not answered:  # a real block flags the FIFO that it flushed, and the firmware waits for that
                block.int_raw |= R_TX_EMPTY

        block.on_connect = connect
        block.on_write_byte = lambda value: block.complete_write(bus.write(value, self._now()))
