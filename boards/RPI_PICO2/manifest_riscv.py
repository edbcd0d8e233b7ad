# What the stock firmware freezes, then the library and this board's wiring.
include("../manifest_stock.py")
include("../../manifest.py", viper_from=(1, 28))  # older builds compile viper for the Arm cores
module("wiring.py")
