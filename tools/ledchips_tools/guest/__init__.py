"""The stand-ins: each file here is a module that a program imports in place of a board's built-in one.

They run inside a hosted interpreter, or in a test that has `led_board`, and are imported by their bare names. All but
`micropython` and the two for Linux's buses run on both CPython and MicroPython. They allocate nothing in a transfer or
a sleep, so that they work under `heap_lock`.
"""
