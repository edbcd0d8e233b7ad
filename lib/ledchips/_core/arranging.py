"""The layouts of pixels that are not simply a chip's channels in threes."""

from micropython import const

from .checks import take, whole

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import ColorOrder
    from .layout import Layout


def listed(channels: "Layout", order: "ColorOrder") -> "list[list[int]]":
    """The red, the green and the blue channels of a list of pixels. Whatever else `order` may be is refused."""
    if len(channels.planes) > 1:
        raise TypeError("Pixels takes a chip, a Group or Channels, not Pixels")
    if isinstance(order, str):
        raise ValueError('layout must be an order of "R", "G" and "B", on 3 channels or more, not %r' % order)

    def channel(number: object) -> int:
        return whole("a layout's channel", number, 0, channels.size - 1)

    pixels = take("layout", order, 1, channels.size, lambda rgb: take("a pixel", rgb, 3, 3, channel))
    return [[pixel[part] for pixel in pixels] for part in range(3)]


def segment(pixels: "Layout", start: int, stop: int, reverse: bool) -> "Layout":
    """Part of a row, with just the chips that it lies on."""
    start = whole("start", start, 0, pixels.size - 1)
    stop = whole("stop", stop, start + 1, pixels.size)
    part = pixels.select(range(stop - 1, start - 1, -1) if reverse else range(start, stop))
    part.chips = tuple(chip for chip in pixels.chips if any(run[0] is chip for run in part.runs))
    return part
