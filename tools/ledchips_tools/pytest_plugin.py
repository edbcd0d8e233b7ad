"""The `led_board` fixture. pytest loads this in every run, so the simulator is imported only by a test that asks."""

import importlib
import os
import re
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from .fixture import LedBoard

_NEEDS_A_BOARD = re.compile(r"No module named '(machine|utime|uasyncio|wiring)'|\bboard\.py:\d+: in <module>")


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config: "pytest.Config") -> None:
    """pytest's debugger is about to import Python's `code`, and would run a CircuitPython code.py in its place."""
    library = os.path.dirname(os.__file__)
    if any(os.path.isfile(os.path.join(folder, "code.py")) for folder in sys.path if folder != library):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(sys, "path", [library, *sys.path])
            importlib.import_module("code")


def pytest_configure(config: "pytest.Config") -> None:
    config.addinivalue_line(
        "markers",
        "led_board(*chips, platform=None, board=None): what `ledchips run` takes as --chip, --platform and --board",
    )


@pytest.fixture
def led_board(request: "pytest.FixtureRequest") -> Iterator["LedBoard"]:
    """A new simulated board, on which a firmware's machine, board, busio, smbus2, time and asyncio work.

    Import the firmware inside the test. Members: start, sleep, run, light, drive, unplug and plug.
    """
    from .fixture import powered_up

    with powered_up(request) as board:
        request.node._led_board = board
        yield board
        del request.node._led_board


def pytest_collectreport(report: "pytest.CollectReport") -> None:
    if report.failed and _NEEDS_A_BOARD.search(report.longreprtext):
        report.sections.append(("ledchips", "Import the firmware inside a test that takes led_board, not above it."))


@pytest.hookimpl(trylast=True)
def pytest_runtest_call(item: "pytest.Item") -> None:
    """After a test's body has passed, fail it for what its firmware swallowed."""
    __tracebackhide__ = True
    if board := getattr(item, "_led_board", None):
        board._raise_faults()


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_makereport(item: "pytest.Item", call: "pytest.CallInfo[None]") -> None:
    if call.excinfo and (board := getattr(item, "_led_board", None)):
        board._failed_with(call.excinfo.value)
