"""What a runtime's byte buffers can do."""

from array import array

# CPython's can be translated, and sliced with a step. A board's can do neither, and any slice there allocates.
FAST_SLICES = hasattr(bytes, "translate")

_BYTE_STRINGS = bytes, bytearray
_OTHER_BUFFERS = memoryview, array
_EMPTY = bytearray()


def is_bytes(data: object) -> bool:
    """Whether this is a buffer whose items are single bytes. It allocates nothing to say yes."""
    if isinstance(data, _BYTE_STRINGS):
        return True
    if not isinstance(data, _OTHER_BUFFERS):
        return False
    try:
        _ = data == _EMPTY
    except NotImplementedError:  # a board may have no `itemsize`, but refuses to compare items of two sizes
        return False
    return getattr(data, "itemsize", 1) == 1
