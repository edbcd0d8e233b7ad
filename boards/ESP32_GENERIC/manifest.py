# What the stock firmware freezes, then the library and this board's wiring.
include("../manifest_stock.py")
include("../../manifest.py")
module("wiring.py")
