"""What runs inside a hosted interpreter, in place of a board's built-in modules.

These files are copied to the front of the guest's `sys.path`. They run on both CPython and
MicroPython, and allocate nothing in a transfer or a sleep, so that they work under `heap_lock`.
"""
