"""The one kernel that every frame goes through, in plain Python. `_lookup_viper` is its twin."""


def lookup(size: int, buf: bytes, data: bytearray, gamma: bytes, index: bytearray) -> int:
    """Put `buf`, through a table, into `data`. Return how many bytes changed, counting no further than 7.

    `index` gets the low byte of each one's position.
    """
    count = 0
    while size:
        size -= 1
        value = gamma[buf[size]]
        if count < 7 and data[size] != value:
            index[count] = size & 0xFF
            count += 1
        data[size] = value
    return count
