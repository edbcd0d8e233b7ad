"""Messages between guest and host: five 64-bit integers, then any payload.

A request is (code, time, a, b, unused). A reply is (code, time, value, the inputs held low, the inputs held high),
of which the last two are masks. Above its low eight bits, a reply's code can have the number of a signal to raise.
"""

# Requests that get no reply
PIN = 0  # a: the pin; b: its state
INPUT = 1  # a: a pin that the program reads; b: its level while nothing drives it, plus the flags below
FEED = 2  # a: the watchdog's timeout in nanoseconds, or 0 to stop it
WAIT = 3  # the program now waits for a signal or an interrupt, without a limit
RESET = 4  # a board would now start again
UNCAUGHT = 5  # a callback or a task raised an exception, which has been printed
SHIFT = 11  # a: an SPI bus, as half a bit's ns << 24 | polarity << 17 | phase << 16 | MOSI << 8 | SCK; b: as for WRITE

# Requests that get one
WRITE = 6  # a: bus << 8 | address; b: the payload's length
READ = 7  # a: as for WRITE
SLEEP = 8  # a: the time to wake at
ANALOG = 9  # a: the pin. The reply's value is 0 to 65535
READY = 10  # a: the length of a traceback

# Replies to READY
EXECUTE = 0  # value: the length of a file name, a newline and code
IDLE = 1  # value: nanoseconds
EXIT = 2

# Other replies. After WRITE, the value counts the bytes acknowledged.
OK = 0
NO_DEVICE = 1
BUS_ERROR = 2
INTERRUPT = 3

# A flag of any reply. Until the guest's next request nothing watches the time, so it need not ask for a short sleep.
QUIET = 0x80

# Flags of INPUT
HAS_HANDLER = 2
NO_PULL = 4

# A pin's states
LOW, HIGH, RELEASED, PULLED = range(4)
