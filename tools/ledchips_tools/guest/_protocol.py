"""Messages between guest and host: four 64-bit integers, then any payload.

A request is (code, time, a, b). A reply is (code, time, value, the mask of inputs that are low).
"""

# Requests
PIN = 0  # a: the pin; b: its state. It gets no reply
WRITE = 1  # a: bus << 8 | address; b: the payload's length
READ = 2  # a: as for WRITE
SLEEP = 3  # a: the time to wake at
READY = 4  # a: the length of a traceback

# Replies to READY
EXECUTE = 0  # value: the length of a file name, a newline and code
IDLE = 1  # value: nanoseconds

# Other replies. After WRITE, the value counts the bytes acknowledged
OK = 0
NO_DEVICE = 1
BUS_ERROR = 2
INTERRUPT = 3

# A pin's states
LOW, HIGH, RELEASED, PULLED = range(4)
