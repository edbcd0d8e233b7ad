# The port's own frozen modules, then the library and this board's wiring.
include("$(PORT_DIR)/boards/manifest.py")
include("../../manifest.py")
module("wiring.py")
