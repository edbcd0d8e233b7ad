import pytest
from hypothesis import HealthCheck, settings

from ledchips_tools import ToolError, sim
from support import CHIPS, HOSTED, I2C_CHIPS, Bench

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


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
