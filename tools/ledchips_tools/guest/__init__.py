"""What runs inside a hosted interpreter, or in a test that has `led_board`, in place of a board's built-in modules.

They are imported by their bare names. All but `_cpython`, `_tasks`, `micropython` and the two for Linux's buses run on
both CPython and MicroPython, and allocate nothing in a transfer or a sleep, so that they work under `heap_lock`.
"""
