"""`smbus2`, on the simulated buses. An odd number is bus 1, as `/dev/i2c-1` is, and an even one bus 0."""

import os
import re
from collections.abc import Iterable, Iterator
from enum import IntFlag
from functools import cache

import _link
import machine

_EIO, _EREMOTEIO = 5, 121
_BLOCK_MAX = 32
_READ = 1


class I2cFunc(IntFlag):
    I2C = 0x00000001
    SMBUS_EMUL = 0x0EFF0008


class i2c_msg:
    def __init__(self, address: int, flags: int, data: bytes) -> None:
        self.addr, self.flags, self.buf, self.len = address, flags, data, len(data)

    @staticmethod
    def write(address: int, buf: str | Iterable[int]) -> "i2c_msg":
        return i2c_msg(address, 0, buf.encode("latin-1") if isinstance(buf, str) else bytes(buf))

    @staticmethod
    def read(address: int, length: int) -> "i2c_msg":
        return i2c_msg(address, _READ, bytes(length))

    def __iter__(self) -> Iterator[int]:
        return iter(self.buf)

    def __len__(self) -> int:
        return self.len


@cache
def _descriptor(bus: int) -> int:
    """A file for a bus, by which a program can tell that two objects are the same wires."""
    ours, other = os.pipe()
    os.close(other)
    _link.at_end.append(lambda: os.close(ours))
    return ours


class SMBus:
    def __init__(self, bus: int | str | None = None, force: bool = False) -> None:
        self.fd: int | None = None
        self.funcs = I2cFunc(0)
        if bus is not None:
            self.open(bus)

    def __enter__(self) -> "SMBus":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def open(self, bus: int | str) -> None:
        if not isinstance(bus, int | str):
            raise TypeError(f"Unexpected type(bus)={type(bus)}")
        path = bus if isinstance(bus, str) else f"/dev/i2c-{bus}"
        if not (found := re.fullmatch(r"/dev/i2c-(\d+)", path)):
            raise FileNotFoundError(2, "No such file or directory", path)
        number = int(found[1]) & 1
        self._bus = machine.I2C(number, freq=100_000)  # a Raspberry Pi's rate
        self.fd, self.funcs = _descriptor(number), I2cFunc.I2C | I2cFunc.SMBUS_EMUL

    def close(self) -> None:
        self.fd = None

    def i2c_rdwr(self, *messages: i2c_msg) -> None:
        if self.fd is None:
            raise TypeError("argument must be an int, or have a fileno() method.")  # what `ioctl` makes of None
        for message in messages:
            try:
                if message.flags & _READ:
                    self._bus.readfrom(message.addr, message.len)
                elif self._bus.writeto(message.addr, message.buf) != message.len:
                    raise OSError(_EIO)
            except OSError:
                raise OSError(_EREMOTEIO, "Remote I/O error") from None

    def write_quick(self, i2c_addr: int, force: bool | None = None) -> None:
        self._write(i2c_addr)

    def write_byte(self, i2c_addr: int, value: int, force: bool | None = None) -> None:
        self._write(i2c_addr, value)

    def write_byte_data(self, i2c_addr: int, register: int, value: int, force: bool | None = None) -> None:
        self._write(i2c_addr, register, value)

    def write_word_data(self, i2c_addr: int, register: int, value: int, force: bool | None = None) -> None:
        self._write(i2c_addr, register, value, value >> 8)

    def write_block_data(self, i2c_addr: int, register: int, data: list[int], force: bool | None = None) -> None:
        self._write(i2c_addr, register, len(data), *_block(data))

    def write_i2c_block_data(self, i2c_addr: int, register: int, data: list[int], force: bool | None = None) -> None:
        self._write(i2c_addr, register, *_block(data))

    def read_byte(self, i2c_addr: int, *_: object, **__: object) -> None:
        self.i2c_rdwr(i2c_msg.read(i2c_addr, 1))  # a chip objects, and nothing else answers

    read_byte_data = read_word_data = read_block_data = read_i2c_block_data = read_byte

    def _write(self, address: int, *values: int) -> None:
        self.i2c_rdwr(i2c_msg.write(address, (value & 0xFF for value in values)))


def _block(data: list[int]) -> list[int]:
    if len(data) > _BLOCK_MAX:
        raise ValueError(f"Data length cannot exceed {_BLOCK_MAX} bytes")
    return data
