import sys
import zlib
from collections import defaultdict
from contextlib import closing, nullcontext
from functools import cache

import pytest
from hypothesis import HealthCheck, settings

import fork_server
from ledchips_tools import ToolError, paths, sim
from ledchips_tools.sim import hosted
from support import CHIPS, HOSTED, I2C_CHIPS, Bench

PARSING = "test_bad_input", "test_values", "test_color"

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--no-firmware", action="store_true", help="skip the tests that need a firmware image")
    parser.addoption("--every-case", action="store_true", help="run on CPython every case that runs on MicroPython")


def pytest_configure(config):
    if config.option.no_firmware:
        paths.FIRMWARE /= "left out by --no-firmware"


def pytest_collection_modifyitems(config, items):
    """Of a library test's many cases, MicroPython runs all, and CPython the first three and a third of the rest.

    Both run the same source through the same assertions. Where values are parsed, the two differ, so both run all.
    """
    if config.option.every_case:
        return
    cases = defaultdict(list)
    for item in items:
        if item.path.parent.name == "lib" and item.path.stem not in PARSING and hasattr(item, "callspec"):
            cases[item.function, item.callspec.params.get("runtime")].append(item)
    left_out = {
        item
        for (function, runtime), some in cases.items()
        if runtime == "cpython" and len(cases.get((function, "micropython"), ())) >= len(some)
        for item in some[3:]
        if zlib.crc32(item.name.encode()) % 3
    }
    config.hook.pytest_deselected(items=list(left_out))
    items[:] = [item for item in items if item not in left_out]


@pytest.fixture(scope="session", autouse=True)
def bytecode_is_kept(tmp_path_factory):
    """Most tests start an interpreter, which would spend longer compiling than testing. Like ones share a folder."""

    @cache
    def shared_folder(files):
        folder = tmp_path_factory.mktemp("guest")
        paths.lay_out(dict(files), folder)
        return folder

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(hosted, "folder_with", lambda files: nullcontext(shared_folder(frozenset(files.items()))))
        patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
        patch.setenv("PYTHONPYCACHEPREFIX", str(tmp_path_factory.mktemp("bytecode")))
        yield


@pytest.fixture(scope="session", autouse=True)
def python_starts_once(bytecode_is_kept):
    def spawn(command, folder, pipes, real=hosted._spawn):
        if command == [sys.executable, "-u"]:
            return fork_server.Fork(server, None, folder, pipes)
        if command[:2] == [sys.executable, "-c"]:  # MicroPython's wheel, which is a module of CPython's
            return fork_server.Fork(server, command[3:], folder, pipes)
        return real(command, folder, pipes)

    with closing(fork_server.Server()) as server, pytest.MonkeyPatch.context() as patch:
        patch.setattr(hosted, "_spawn", spawn)
        yield


@pytest.fixture
def start():
    """Boots a runtime, and skips if it needs a firmware image that is not there."""
    sessions = []

    def start(runtime, rig=None, files=None, blank=False, firmware=None):
        if firmware is None and runtime not in HOSTED:
            try:
                sim.firmware(runtime)
            except ToolError as error:
                pytest.skip(str(error))
        sessions.append(sim.start(runtime, rig or sim.Rig(), files, blank, firmware))
        return sessions[-1]

    yield start
    for session in sessions:
        session.close()


@pytest.fixture(params=HOSTED)
def runtime(request):
    return request.param


@pytest.fixture
def bench(start, runtime):
    """Makes a `Bench` on each hosted runtime, unless it is given another."""
    return lambda name, arguments="", runtime=runtime, **wiring: Bench(start, runtime, name, arguments, **wiring)


@pytest.fixture(params=CHIPS)
def chip(request):
    return request.param


@pytest.fixture(params=I2C_CHIPS)
def i2c_chip(request):
    return request.param
