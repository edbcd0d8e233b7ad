# What the stock firmware freezes, then the library and this board's wiring.
include("../manifest_stock.py")
include("../../manifest.py", viper_from=(1, 25))  # older builds cannot compile viper for RISC-V
module("wiring.py")
