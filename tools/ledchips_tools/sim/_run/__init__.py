"""`ledchips run` and `demo`, which start at `runner`."""
