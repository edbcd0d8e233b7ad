# What the board's stock firmware freezes, which FROZEN_MANIFEST would otherwise drop. That is the board's own
# manifest where it has one, as a Pico W does for its networking, or else the port's.
import os

# A manifest has no public way to read a $(VARIABLE).
own = include.__self__._resolve_path("$(BOARD_DIR)/manifest.py")
include(own if os.path.exists(own) else "$(PORT_DIR)/boards/manifest.py")
