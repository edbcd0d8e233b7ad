"""What every chip and view is built from: rows, chips, views, the I2C chip, checks and stages."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ..effects._effect import Effect

# The effects that run in the background. The list is here so that a row can stop them without loading any.
background: "list[Effect]" = []
