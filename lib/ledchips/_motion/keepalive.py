"""`keep_alive`: the background sends a chip's light again and again, and takes over its failed writes."""

from .._core.checks import within
from .._core.lock import is_ours, locked, postpone
from .._ports import const, in_forked_child
from .._ports.clock import ticks_ms
from .display import FRAME_MS, Failure, is_overflow, report, time_left
from .frame import LONGEST_MS
from .runner import background

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeAlias

    from .._core.chip import Chip

    OnError: TypeAlias = Callable[[Exception], object]


class Keeper:
    """One chip's. An outage lasts from a failed write, whoever made it, until one of the keeper's own succeeds."""

    def __init__(self, chip: "Chip", period_ms: int) -> None:
        self.chip = chip
        self.period_ms = period_ms
        self.on_error: OnError | None = None
        self._sent_at = self._tried_at = ticks_ms()
        self._outage: Failure | None = None
        self._unreported: Exception | None = None

    def allows_write(self) -> bool:
        """The chip asks this in each `show()`. During an outage only the background writes."""
        self._tried_at = ticks_ms()
        return not self._outage

    def take(self, error: BaseException) -> bool:
        """A `show()` has failed. Say whether the background will see to that."""
        if not isinstance(error, OSError):
            return False
        self._note(error)
        postpone(_wake_background)
        return True

    def tend(self) -> int:
        """Do what is due, and return the milliseconds until more is."""
        if not self.ms_left():
            locked(Keeper._send, self)
        error, self._unreported = self._unreported, None
        if error:
            self._report(error)
        return self.ms_left()

    def ms_left(self) -> int:
        """Until it sends again."""
        if self._outage:
            return self._outage.ms_left()
        return time_left(self._sent_at, self.period_ms)

    def stop(self) -> None:
        """End it. The chip raises its errors again."""
        locked(_keepers.remove, self)
        background.hurry()

    def _send(self) -> None:
        if self.chip._keeper is self and is_ours():
            self._sent_at = self._tried_at = ticks_ms()
            try:
                self.chip._send_again(self._outage is not None)
                self._outage = None
            except Exception as error:
                self.chip._doubt()
                if is_overflow(error):
                    raise
                self._note(error)

    def _note(self, error: Exception) -> None:
        if not self._outage:
            self._outage, self._unreported = Failure(), error
        self._outage.note(error, self._tried_at)

    def _report(self, error: Exception) -> None:
        if not self.on_error:
            report("keep_alive is trying again", error)
            return
        try:
            self.on_error(error)
        except Exception as mistake:
            report("on_error raised", mistake)


class Keepers:
    """All of them, as the background takes them."""

    def __init__(self) -> None:
        self._all: tuple[Keeper, ...] = ()  # callbacks and threads walk it, so it is only replaced whole

    @property
    def running(self) -> bool:
        """Whether there are any."""
        return bool(self._all)

    def add(self, keeper: Keeper) -> Keeper:
        """Give a keeper to its chip, unless that has one, which then keeps its time. Call it in the lock."""
        if not keeper.chip._keeper:
            self._all += (keeper,)
            keeper.chip._keeper = keeper
        return keeper.chip._keeper

    def remove(self, keeper: Keeper) -> None:
        """Take a keeper from its chip. Call it in the lock."""
        if keeper.chip._keeper is keeper:
            keeper.chip._keeper = None
            at = self._all.index(keeper)
            self._all = self._all[:at] + self._all[at + 1 :]

    def tend(self, ms: int) -> int:
        """Do what is due. Return the milliseconds until more is, if that is under `ms`."""
        for keeper in self._all:
            ms = min(ms, keeper.tend())
        return ms

    def stop_on(self, is_meant: "Callable[[Chip], bool]") -> None:
        """End those of some chips."""
        for keeper in self._all:
            if is_meant(keeper.chip):
                keeper.stop()


def _wake_background(_: None) -> None:
    try:
        background.arm(FRAME_MS, False)
    except RuntimeError:  # the write failed deep in a small thread's stack, so it waits until the alarm next rings
        pass


_keepers = background.keepers = Keepers()
in_forked_child(lambda: _keepers.stop_on(lambda chip: True))  # they belong to the process that started them


def keep(chip: "Chip", seconds: float, on_error: "OnError | None") -> None:
    """The work of `keep_alive`."""
    period_ms = round(1000 * within("seconds, if not None,", seconds, 0.02, 86400))
    if on_error is not None and not callable(on_error):
        raise TypeError("on_error must be a function, or None, not %r" % (on_error,))
    background.prepare(None)
    keeper = locked(_keepers.add, Keeper(chip, period_ms))
    keeper.period_ms, keeper.on_error = period_ms, on_error
    background.arm(min(keeper.ms_left(), LONGEST_MS))
