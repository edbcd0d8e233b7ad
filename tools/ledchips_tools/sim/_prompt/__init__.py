"""`ledchips repl`, which starts at `console`."""
