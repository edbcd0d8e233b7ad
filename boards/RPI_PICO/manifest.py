# The port's own frozen modules, then the library and this board's wiring.
include("$(PORT_DIR)/boards/manifest.py")
include("../../manifest.py")
package("ledchips", files=["_wire_thumb.py"], base_path="../../lib")
module("wiring.py")
