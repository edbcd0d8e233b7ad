"""Builds rp2040py's own Cython sources again, for speed. `make` does so in the development environment.

As published, its processor goes through Python at nearly every instruction: to reach memory, to test a condition, and
to ask whether to stop. The edits below do the same things in C, to the same cycle. They are made to a copy of the
sources, whose version pyproject.toml pins. With no C compiler the wheel stays as it is.
"""

import importlib.util
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

_MEMORY = """
from libc.string cimport memcpy

cdef inline unsigned int u32(long long n) noexcept:
    return <unsigned int> n

cdef inline int s32(long long n) noexcept:
    return <int> <unsigned int> n

cdef inline unsigned char* in_ram(RP2040 mcu, unsigned int address, unsigned int size) noexcept:
    cdef unsigned int offset = address - 0x20000000U
    return &mcu._sram[offset] if offset < mcu.ram_byte_size and not address & (size - 1) else NULL

cdef inline unsigned char* in_memory(RP2040 mcu, unsigned int address, unsigned int size) noexcept:
    cdef unsigned int offset = address - 0x10000000U
    if offset < mcu.flash_byte_size and not address & (size - 1):
        return &mcu._flash[offset]
    if address < mcu.bootrom_byte_size and not address & (size - 1):
        return <unsigned char*> &mcu._bootrom[0] + address
    return in_ram(mcu, address, size)
"""
_ACCESS = """
cdef inline unsigned int read_uint{bits}(RP2040 mcu, unsigned int address) except? 0xDEADBEEF:
    cdef unsigned int value = 0
    cdef unsigned char* place = in_memory(mcu, address, {size})
    if place == NULL:
        return {read}
    memcpy(&value, place, {size})
    return value

cdef inline int write_uint{bits}(RP2040 mcu, unsigned int address, unsigned int value) except -1:
    cdef unsigned char* place = in_ram(mcu, address, {size})
    if place == NULL:
        {write}
    else:
        memcpy(place, &value, {size})
    return 0
"""
# Every look-up in one of MicroPython's dicts divides, and every wait reads the timer.
_REGISTERS = """
cdef unsigned int register_read_uint32(RP2040 mcu, unsigned int address) except? 0xDEADBEEF:
    cdef unsigned long long micros
    if address == 0xD0000000U:  # CPUID
        return 0
    if address == 0xD0000070U:
        sio = mcu.sio
        sio.div_csr &= ~2
        return <unsigned int> <long long> <double> sio.div_quotient
    if address == 0xD0000074U:
        return <unsigned int> <long long> <double> mcu.sio.div_remainder
    if address == 0xD0000078U:
        return mcu.sio.div_csr
    if address == 0x40054024U or address == 0x40054028U:  # TIMERAWH and TIMERAWL
        micros = <unsigned long long> ((mcu.clock._nanos_counter - <double> mcu.timer._epoch_nanos) / 1000)
        return <unsigned int> (micros >> 32 if address == 0x40054024U else micros)
    return mcu.read_uint32(address)

cdef int register_write_uint32(RP2040 mcu, unsigned int address, unsigned int value) except -1:
    cdef unsigned int dividend, divisor
    if address == 0xD0000060U or address == 0xD0000064U:  # DIV_UDIVIDEND and DIV_UDIVISOR
        sio = mcu.sio
        dividend = value if address == 0xD0000060U else u32(sio.div_dividend)
        divisor = value if address == 0xD0000064U else u32(sio.div_divisor)
        if divisor:
            sio.div_dividend, sio.div_divisor, sio.div_csr = dividend, divisor, 3
            sio.div_quotient, sio.div_remainder = dividend // divisor, dividend % divisor
            mcu.core.cycles += 8
            return 0
    mcu.write_uint32(address, value)
    return 0
"""
_CONDITION = """
    cdef bint[8] holds = [
        core.z, core.c, core.n, core.v, core.c and not core.z, core.n == core.v, core.n == core.v and not core.z, True
    ]
    return (holds[cond >> 1] != 0) != (cond & 1 and cond != 15)
"""
_TICK = """
                due = clock._next_alarm is not None and clock._next_alarm.nanos <= clock._nanos_counter + delta_nanos
                if due:
                    clock.tick(delta_nanos)
                else:
                    clock._nanos_counter += delta_nanos
"""
_PIO = """
        if not pio0.stopped:
            pio0.advance(cycles)
        if not pio1.stopped:
            pio1.advance(cycles)
"""
_ACCESSES = "".join(
    _ACCESS.format(bits=8 * size, size=size, read=call.format("read") + ")", write=call.format("write") + ", value)")
    for size, call in (
        (1, "mcu.{}_uint8(address"),
        (2, "mcu.{}_uint16(address"),
        (4, "register_{}_uint32(mcu, address"),
    )
)

# For each module, patterns and what takes their place.
_EDITS = {
    "_cortex_m0_core": {
        r"\b(core|self)\.rp2040\.((?:read|write)_uint\d+)\((?=opcode_pc|addr)": r"\2(\1.rp2040, ",
        r"from rp2040py.native._bit cimport s32, u32\n": _MEMORY + _REGISTERS + _ACCESSES,
        r"\n    return core.check_condition\(cond\)\n": _CONDITION,
        r"\n    core.bl_taken\(.*": "",  # a hook for debuggers
    },
    "_simulator": {
        r"\nimport time\n": r"\g<0>from rp2040py.native._pio cimport RPPIO\n",
        r"\n    pios = rp2040.pio\n": r"\n    cdef RPPIO pio0 = rp2040.pio[0], pio1 = rp2040.pio[1]\n",
        r"\n        for pio in pios:\n.*\n.*\n": _PIO,
        # Only an alarm stops it, so it asks after each of those.
        r"while (i < \w+) and not simulator.stopped:\n": r"cdef bint due = True\n"
        r"    while \1 and not (due and simulator.stopped):\n        due = True\n",
        r"(?<=if tick_batch <= 1:)\n +clock.tick\(delta_nanos\)\n": _TICK,
        r"tick_batch: int\)": "int tick_batch)",
        r"TIME_CHECK_INTERVAL = 256": "TIME_CHECK_INTERVAL = 65536",
    },
    # From Python 3.11 the wheel is built for the stable ABI, which is slower than a build for one Python.
    "_rp2040": {},
    "_simulation_clock": {},
}


def _build(source: Path, edits: dict[str, str], output: Path) -> None:
    text = source.read_text()
    for pattern, replacement in edits.items():
        text, count = re.subn(pattern, replacement, text)
        assert count, f"{source.name} has no {pattern}"
    source.write_text(text)
    linker = shlex.split(sysconfig.get_config_var("LDSHARED") or "cc -shared")
    flags = "-O2", "-fPIC", "-fwrapv", "-DNDEBUG", f"-I{sysconfig.get_path('include')}"
    cython = sys.executable, "-m", "cython", "-3", "-X", "initializedcheck=False", "-I", source.parents[2]
    subprocess.run([*cython, source], check=True, capture_output=True)
    subprocess.run([*linker, *flags, source.with_suffix(".c"), "-o", output], check=True, capture_output=True)


def rebuild(package: Path) -> None:
    """Replace the package's modules, once all of them have compiled. pip still knows them by their names."""
    with tempfile.TemporaryDirectory(dir=package.parent) as folder, ThreadPoolExecutor() as pool:
        copy = shutil.copytree(package, Path(folder, package.name))
        modules = {name: file.name for name in _EDITS for file in (package / "native").glob(f"{name}.*.so")}
        builds = [
            pool.submit(_build, copy / "native" / f"{name}.pyx", _EDITS[name], Path(folder, file))
            for name, file in modules.items()
        ]
        for build in builds:
            build.result()
        for file in modules.values():
            Path(folder, file).replace(package / "native" / file)


if __name__ == "__main__":
    try:
        assert sys.byteorder == "little"
        rebuild(Path(importlib.util.find_spec("rp2040py").origin).parent)
    except (OSError, subprocess.CalledProcessError):
        print("The emulator could not be compiled here, so the tests on firmware will take longer.")
