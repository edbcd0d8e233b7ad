"""The twin of `_translate`."""


@micropython.viper
def translate(size: int, source: ptr8, target: ptr8, table: ptr8):
    while size:
        size -= 1
        target[size] = table[source[size]]
