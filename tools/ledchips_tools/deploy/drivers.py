"""Drivers that go into a device's `lib` alone, where a file of the same name may be someone else's."""

import posixpath

from .. import library
from . import released
from .device import Device, digest
from .ownership import Changes, Survey, real_files

_SUFFIXES = ".py", ".mpy"


def present(device: Device, driver: str) -> list[str]:
    """The files in `lib` that a board could import by a driver's name."""
    files = [f"lib/{driver}.py", f"lib/{driver}.mpy", *device.listing(f"lib/{driver}")]
    return [path for path in files if not path.endswith("/") and device.digest(path)]


def plan(device: Device, drivers: list[str], force: bool, compiled: bool) -> Changes:
    """What it takes for a device to have these drivers. This writes nothing, and raises `ToolError` if it may not."""
    survey = Survey(device)
    return survey.approved(sum((changes_for(survey, driver, compiled) for driver in drivers), Changes()), force)


def changes_for(survey: Survey, driver: str, compiled: bool) -> Changes:
    """As `plan`, for one driver, but not yet approved, so that other changes can join these."""
    files = library.driver_files(survey.device.target, driver, compiled)
    wanted = {f"lib/{name}": content for name, content in files.items()}
    changes = Changes({path: content for path, content in wanted.items() if survey.digest(path) != digest(content)})
    taken = _names_taken(survey, driver)
    for path in _by_our_names(survey, driver):
        if path in wanted and path not in changes.copies:
            continue
        if not survey.is_ours(path):
            if _stem(path) not in taken:
                continue
            changes.theirs.append(path)
        if path not in wanted:
            changes.removals.append(path)
    for path in wanted:
        changes += Changes(removals=survey.in_the_way(_stem(path), path))
    return changes + Changes(removals=_copy_at_the_root(survey, driver))


def is_anothers(survey: Survey, driver: str) -> bool:
    """Whether a device has code by a driver's name that no release had, or a copy that comes before `lib`."""
    taken = _names_taken(survey, driver)
    code = [path for path in _by_our_names(survey, driver) if _stem(path) in taken]
    if f"drivers/{driver}" in library.MODULES:  # ours is one file, so a folder is no part of it
        code += [path for path in real_files(survey.files_of(f"lib/{driver}")) if path.endswith(_SUFFIXES)]
    return not all(map(survey.is_released, code)) or bool(survey.device.shadow(driver))


def _by_our_names(survey: Survey, driver: str) -> list[str]:
    """The files in `lib` with the name of a driver or of one of its modules, past or present."""
    modules = [module for module in released.MODULES if module.startswith(f"drivers/{driver}/")]
    stems = [f"lib/{driver}", *map(_in_lib, modules)]
    return [stem + suffix for stem in stems for suffix in _SUFFIXES if survey.digest(stem + suffix)]


def _names_taken(survey: Survey, driver: str) -> set[str]:
    """The paths, less their suffixes, at which a user's module would be overwritten or hidden, or would hide ours."""
    return {f"lib/{driver}", *map(_in_lib, library.driver_modules(survey.device.target, driver))}


def _copy_at_the_root(survey: Survey, driver: str) -> list[str]:
    """What `mpremote cp` left there, which would be imported first, unless the user has changed or added to it."""
    copies = (survey.files_of(driver + suffix) for suffix in ("", *_SUFFIXES))
    return [path for paths in copies if all(map(survey.is_released, real_files(paths))) for path in paths]


def _in_lib(module: str) -> str:
    return "lib/" + module.removeprefix("drivers/")


def _stem(path: str) -> str:
    return posixpath.splitext(path)[0]
