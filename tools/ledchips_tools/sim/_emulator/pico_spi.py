"""Puts an emulated Pico's SPI blocks on a rig. The emulator gives only their bytes, and takes no time over them."""

from functools import partial

from rp2040py.rp2040 import RP2040

from ..rig import Rig
from ..spi import Format, shift_out

_SSPCR0, _SSPCPSR = 0x00, 0x10
_CLK_PERI_CTRL = 0x40008048
_SYSTEM_HZ, _USB_HZ = 125_000_000, 48_000_000
_FROM_USB = 2  # CLK_PERI_CTRL's AUXSRC
_SPI = 1  # a pad's function
_SCK, _TX = 2, 3  # a block's pins go in fours: RX, CSn, SCK, TX


class PicoSPI:
    """A byte's edges come from the block's registers. A real block also rests between bytes, at phase 0."""

    def __init__(self, mcu: RP2040, rig: Rig, number: int) -> None:
        self._mcu, self._rig, self._number = mcu, rig, number
        self._block = mcu.spi[number]
        self._done = mcu.clock.create_alarm(partial(self._block.complete_transmit, 0))
        self._block.on_transmit = self._transmit

    def _transmit(self, word: int) -> None:
        control = self._block.read_uint32(_SSPCR0)
        clock = _USB_HZ if self._mcu.read_uint32(_CLK_PERI_CTRL) >> 5 & 7 == _FROM_USB else _SYSTEM_HZ
        divisor = self._block.read_uint32(_SSPCPSR) * (1 + (control >> 8 & 0xFF))
        half_bit = -(-divisor * 500_000_000 // clock)  # rounded up
        bits = (control & 0x0F) + 1
        sck, mosi = self._pin(_SCK), self._pin(_TX)
        if sck is not None and mosi is not None:
            bus = Format(sck, mosi, polarity=control >> 6 & 1, phase=control >> 7 & 1, half_bit=half_bit, bits=bits)
            shift_out(self._rig, bus, [word], round(self._mcu.clock.nanos))
        self._done.schedule(2 * half_bit * bits)

    def _pin(self, role: int) -> int | None:
        pads = self._mcu.gpio
        pins = (pin for pin in range(role, len(pads), 4) if pin >> 3 & 1 == self._number)
        return next((pin for pin in pins if pads[pin].function_select == _SPI), None)
