# Freezes the library into MicroPython: include() this from your own manifest, with any of these options.
#   viper=False         leave out native code, for a build that cannot compile or run it
#   viper_from=(1, 25)  leave it out if the MicroPython that is being built is older than this
#   thumb=True          add the `thumb` back end, which compiles only for Arm
#   drivers=["sn3218"]  freeze just these drivers, and not the library: sn3218, is31fl3193 or m13551
metadata(description="Drivers for the SN3218, SN3112, SN3193, IS31FL3193 and M13551 LED chips.", version="0.5.0")
options.defaults(viper=True, viper_from=None, thumb=False, drivers=None)

import re
from pathlib import Path


def micropython_version():
    # A manifest has no public way to read a $(VARIABLE).
    header = Path(include.__self__._resolve_path("$(MPY_DIR)/py/mpconfig.h")).read_text("utf-8")
    return tuple(map(int, re.findall(r"#define MICROPY_VERSION_(?:MAJOR|MINOR) \(?(\d+)", header)))


native = options.viper and (not options.viper_from or micropython_version() >= options.viper_from)
left_out = ["_rp2pio.py", "_ports/linux.py"]  # CircuitPython's, and CPython's
if not native:
    left_out += ["_viper.py", "_bitbang.py"]
if not (native and options.thumb):
    left_out += ["_thumb.py"]


def files_in(folder):
    # A manifest runs in its own folder.
    files = sorted(path.relative_to(folder).as_posix() for path in Path(folder).rglob("*.py"))
    return [file for file in files if not file.endswith(tuple(left_out))]


DRIVERS = "lib/ledchips/drivers"
if not options.drivers:
    package("ledchips", base_path="lib", files=files_in("lib/ledchips"))
for driver in [options.drivers] if isinstance(options.drivers, str) else options.drivers or ():
    if Path(DRIVERS, driver).is_dir():
        package(driver, base_path=DRIVERS, files=files_in(f"{DRIVERS}/{driver}"))
    else:
        module(f"{driver}.py", base_path=DRIVERS)
