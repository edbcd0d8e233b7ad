"""The flash that each way of installing takes on a Pico, in bytes. It needs the `emulator` extra, and no firmware."""

from .. import library, mip
from ..sim._emulator.flash import littlefs_image, littlefs_used
from . import plan

_PICO_DRIVE = 1408 * 1024


def of_mip() -> int:
    return littlefs_used(littlefs_image(mip.installed(), _PICO_DRIVE))


def of_deploy(*names: str) -> int:
    """For `ledchips deploy` with these names."""
    return littlefs_used(littlefs_image(plan.installed(library.PICO, names), _PICO_DRIVE, plan.PARTIAL))


def of_driver(driver: str) -> int:
    """For `ledchips deploy --driver`."""
    files = {f"lib/{name}": content for name, content in library.driver_files(library.PICO, driver).items()}
    return littlefs_used(littlefs_image(files, _PICO_DRIVE, plan.PARTIAL))
