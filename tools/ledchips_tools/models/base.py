"""What the models share: light output, and a write-only register file."""

from abc import ABC, abstractmethod


class ChipError(Exception):
    """The program did something that the chip's datasheet does not allow."""


class Model(ABC):
    name: str
    order = "RGB"  # the colours on OUT1, OUT2, OUT3 and so on, for display
    powered = True

    @abstractmethod
    def power_cycle(self) -> None:
        """Return to the state that it has at power-on."""

    def power(self, on: bool) -> None:
        """Give or take the supply. Without it, a chip is dark, deaf, and forgets everything."""
        self.powered = on
        self.power_cycle()

    @abstractmethod
    def light(self, now: int) -> list[int]:
        """The duty of each output, 0 to 255."""

    @abstractmethod
    def milliamps(self, now: int) -> float:
        """The average current through all the LEDs."""

    def changing(self, now: int) -> bool:
        """Whether the light will go on changing by itself."""
        return False


class I2CModel(Model):
    """Registers with auto-increment. Some are held until an update register makes them live."""

    address: int

    def __init__(
        self, bits: dict[int, int], defaults: dict[int, int], updates: dict[int, list[int]], reset: int
    ) -> None:
        """`bits` has the usable bits of each register; `updates`, what each update register loads."""
        self._bits = bits
        self._defaults = dict.fromkeys(bits, 0) | defaults
        self._updates = updates
        self._latched = {register for loaded in updates.values() for register in loaded}
        self._reset = reset
        self._pointer: int | None = None
        self.sdb = True
        self.power_cycle()

    def power_cycle(self) -> None:
        self.held = dict(self._defaults)
        self.live = dict(self._defaults)

    def start(self, read: bool) -> bool:
        """Begin a transfer; the result is the acknowledge."""
        if not self.powered:
            return False
        if read:
            raise ChipError(f"{self.name} was read, but it only takes writes")
        self._pointer = None
        return self.sdb

    def receive(self, value: int, now: int) -> None:
        if self._pointer is None:
            self._pointer = value
        else:
            self._store(self._pointer, value, now)
            self._pointer += 1

    def _store(self, register: int, value: int, now: int) -> None:
        if register == self._reset:
            self.power_cycle()
        elif register in self._updates:
            self.live |= {r: self.held[r] for r in self._updates[register]}
        elif register not in self._bits:
            raise ChipError(f"{self.name} has no register {register:#04x}")
        elif value & ~self._bits[register]:
            raise ChipError(f"{self.name}: {value:#04x} sets a reserved bit of register {register:#04x}")
        else:
            self.held[register] = value
            if register not in self._latched:
                self.live[register] = value
