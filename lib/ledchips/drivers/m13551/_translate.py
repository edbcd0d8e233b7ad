"""The `spi` back end's one loop over a frame's bytes."""


def translate(size: int, source: bytearray, target: bytearray, table: bytes) -> None:
    """Copy bytes through a table."""
    for i in range(size):
        target[i] = table[source[i]]
