"""Runs one native function out of an `.mpy`, on a CPU of its architecture, and reports its stores to registers.

Arm and RISC-V run on unicorn. That has no Xtensa, so the few instructions that viper emits are interpreted here.
"""

import ast
import io
import struct

import unicorn
from unicorn import arm_const, riscv_const

from ledchips_tools import library

_RAM, _SIZE = 0x10000, 0x20000
_CODE, _RETURN, _SAME, _ZERO, _RUNTIME, _ARGS, _PLAN, _DATA, _STACK = (
    _RAM + offset for offset in (0, 0x1000, 0x1010, 0x1020, 0x2000, 0x3000, 0x3100, 0x4000, 0x1F000)
)
_DRY_RUNS = {}  # the cost of each


def compile_routine(module, architecture, folder):
    """The machine code of a module's `shift_out`, compiled with its constants and nothing else."""
    tree = ast.parse(library.source(module))
    tree.body = [node for node in tree.body if isinstance(node, ast.FunctionDef | ast.Assign)]
    (folder / "routine.py").write_text(ast.unparse(tree))
    mpy = io.BytesIO(library.compile_file(library.compiler_for(library.PICO), folder / "routine.py", architecture))

    def number():
        value, byte = 0, 0x80
        while byte & 0x80:
            byte = mpy.read(1)[0]
            value = value << 7 | byte & 0x7F
        return value

    mpy.seek(4)
    names, objects = number(), number()
    for _ in range(names):
        length = number()
        mpy.read(0 if length & 1 else length // 2 + 1)
    assert mpy.read(objects) == bytes(objects)  # only the runtime's table of functions
    mpy.read(number() >> 3)  # the module's own bytecode
    assert number() == 1
    return mpy.read(number() >> 3)


class Cpu:
    """`cost` stands for time: it grows as code runs. `store(address, value)` gets each store outside RAM."""

    def __init__(self, code, viper, store):
        self.cost, self.code, self.viper, self._on_store = 0, code, viper, store
        self.write(_CODE, code)
        # A viper function finds the runtime's table through three pointers. Of that table it needs only
        # entry 3, which converts an argument, and here that has been done.
        for level in range(3):
            self.write(_RUNTIME + 64 * level, struct.pack("<I", _RUNTIME + 64 * (level + 1)) * 16)
        self.write(
            _RUNTIME + 192, struct.pack("<100I", *((_SAME if i == 3 else _ZERO) | self.THUMB for i in range(100)))
        )

    def store(self, address, value):
        self._stored_bits |= value
        self._on_store(address, value)

    def __call__(self, data, bits, plan):
        """A run that stored only zeroes did nothing but take time, so it is emulated only once."""
        run, before = (type(self), self.code, bytes(data), bits, plan.tobytes()), self.cost
        if run in _DRY_RUNS:
            self.cost += _DRY_RUNS[run]
            return
        self._stored_bits = 0
        self.write(_DATA, bytes(data))
        self.write(_PLAN, plan.tobytes())
        self.write(_ARGS, struct.pack("<3I", _DATA, bits, _PLAN))
        self.call((_RUNTIME, 3, 0, _ARGS) if self.viper else (_DATA, bits, _PLAN))
        if not self._stored_bits:
            _DRY_RUNS[run] = self.cost - before


class Unicorn(Cpu):
    def __init__(self, *args):
        self.cpu = self.make()
        self.cpu.mem_map(_RAM, _SIZE)
        self.write = self.cpu.mem_write
        super().__init__(*args)
        self.write(_SAME, self.RETURN)
        self.write(_ZERO, self.CLEAR + self.RETURN)
        for page in (0xD0000000, 0x60004000, 0x60091000):
            self.cpu.mmio_map(page, 0x1000, None, None, self._stored, page)
        self.cpu.hook_add(unicorn.UC_HOOK_BLOCK, self._count)

    def _stored(self, cpu, offset, size, value, page):
        assert size == 4
        self.store(page + offset, value)

    def _count(self, cpu, address, size, _):
        self.cost += size // 2

    def call(self, args):
        for register, value in zip(self.REGISTERS, (_STACK, _RETURN | self.THUMB, *args), strict=False):
            self.cpu.reg_write(register, value)
        self.cpu.emu_start(_CODE | self.THUMB, _RETURN)


class Arm(Unicorn):
    THUMB, RETURN, CLEAR = 1, b"\x70\x47", b"\x00\x20"
    REGISTERS = [getattr(arm_const, f"UC_ARM_REG_{name}") for name in ("SP", "LR", "R0", "R1", "R2", "R3")]

    def make(self):
        return unicorn.Uc(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB)


class RiscV(Unicorn):
    THUMB, RETURN, CLEAR = 0, b"\x82\x80", b"\x01\x45"
    REGISTERS = [getattr(riscv_const, f"UC_RISCV_REG_{name}") for name in ("SP", "RA", "A0", "A1", "A2", "A3")]

    def make(self):
        return unicorn.Uc(unicorn.UC_ARCH_RISCV, unicorn.UC_MODE_RISCV32)


def _signed(value, bits):
    return value - (value >> bits - 1 << bits)


class Xtensa(Cpu):
    THUMB = 0

    def __init__(self, *args):
        self.memory = bytearray(_RAM + _SIZE)
        super().__init__(*args)

    def write(self, address, data):
        self.memory[address : address + len(data)] = data

    def _load(self, address, size=4):
        return int.from_bytes(self.memory[address : address + size], "little")

    def _store(self, address, value):
        if address < len(self.memory):
            self.write(address, struct.pack("<I", value))
        else:
            self.store(address, value)

    def call(self, args):
        a, pc, shift = [0, _STACK, *args] + [0] * 10, _CODE, 0
        while True:
            word, here = self._load(pc, 3), pc
            op0, t, s, r, op1, op2 = (word >> 4 * i & 15 for i in range(6))
            byte = word >> 16
            pc += 2 if op0 >= 8 else 3
            self.cost += 2
            match op0, op1, op2:
                case 13, _, _ if r == 15 and t == 1:  # retw.n
                    return
                case 13, _, _ if r == 0:  # mov.n
                    a[t] = a[s]
                case 8, _, _:  # l32i.n
                    a[t] = self._load(a[s] + 4 * r)
                case 9, _, _:  # s32i.n
                    self._store(a[s] + 4 * r, a[t])
                case 10, _, _:  # add.n
                    a[r] = a[s] + a[t]
                case 12, _, _ if t < 8:  # movi.n
                    a[s] = (t << 4 | r) - 128 * (t >= 6)
                case 2, _, _ if r == 0:  # l8ui
                    a[t] = self._load(a[s] + byte, 1)
                case 2, _, _ if r == 2:  # l32i
                    a[t] = self._load(a[s] + 4 * byte)
                case 2, _, _ if r == 6:  # s32i
                    self._store(a[s] + 4 * byte, a[t])
                case 2, _, _ if r == 10:  # movi
                    a[t] = _signed(s << 8 | byte, 12)
                case 2, _, _ if r == 12:  # addi
                    a[t] = a[s] + _signed(byte, 8)
                case 0, 0, 0 if r == 0 and t == 14:  # callx8, into the runtime's table
                    a[10] *= a[s] == _SAME
                case 0, 0, 1:  # and
                    a[r] = a[s] & a[t]
                case 0, 0, 4 if r == 0:  # ssr
                    shift = a[s] & 31
                case 0, 0, 10:  # addx4
                    a[r] = 4 * a[s] + a[t]
                case 0, 0, 12:  # sub
                    a[r] = a[s] - a[t]
                case 0, 1, 11:  # sra
                    a[r] = _signed(a[t], 32) >> shift
                case 6, _, _ if t & 3 == 0:  # j
                    pc = here + 4 + _signed(word >> 6, 18)
                case 6, _, _ if t in (1, 5):  # beqz, bnez
                    pc = here + 4 + _signed(word >> 12, 12) if bool(a[s]) == (t == 5) else pc
                case 6, _, _ if t == 3:  # entry
                    a[1] -= 8 * (word >> 12)
                case 7, _, _ if r & 7 in (1, 2):  # beq, blt, and with bit 3, bne and bge
                    holds = a[s] == a[t] if r & 7 == 1 else _signed(a[s], 32) < _signed(a[t], 32)
                    pc = here + 4 + _signed(byte, 8) if holds != (r > 7) else pc
                case _:
                    raise NotImplementedError(f"Xtensa instruction {word:06x}")
            a = [value & 0xFFFFFFFF for value in a]


CPUS = {"armv6m": Arm, "armv7m": Arm, "rv32imc": RiscV, "xtensawin": Xtensa}
