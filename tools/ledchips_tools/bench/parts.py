"""The benchmark's parts, in the order of the manual's page."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from . import animation, bus, circuitpython, drivers, memory, spi
from .board import Row


class Part(NamedTuple):
    title: str
    rows: Callable[[], Iterator[Row]]


PARTS = {
    "light": Part("From a call to the light", bus.light),
    "bytes": Part("Bytes on the bus", bus.traffic),
    "sn3218": Part("An SN3218's CPU time", drivers.sn3218),
    "rates": Part("M13551 rates", drivers.rates),
    "spi": Part("M13551 on SPI", spi.chain),
    "chains": Part("M13551 chains", drivers.chains),
    "effects": Part("Effects", animation.effects),
    "background": Part("Background effects", animation.background),
    "circuitpython": Part("CircuitPython", circuitpython.chain),
    "heap": Part("Heap", memory.heap),
    "unused": Part("Heap for features that are not used", memory.unused),
    "circuitpython-heap": Part("Heap on CircuitPython", memory.circuitpython_heap),
    "flash": Part("Flash", memory.flash),
    "soak": Part("Soak", drivers.soak),
}


def measure(name: str) -> list[Row]:
    return list(PARTS[name].rows())
