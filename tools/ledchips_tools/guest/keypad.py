"""The `Keys` of CircuitPython's `keypad`, which scans its pins in the background and queues what changes."""

import _claims
import _link
import _time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__tracebackhide__ = True

_LOOK_NANOSECONDS = 100_000  # looking at the queue takes time, so a loop that only does that sees a key


class Event:
    def __init__(self, key_number: int = 0, pressed: bool = True, timestamp: "int | None" = None) -> None:
        self.key_number, self.pressed = key_number, pressed
        self.timestamp = _time.supervisor_ticks(_link.now - _link.booted) if timestamp is None else timestamp

    @property
    def released(self) -> bool:
        return not self.pressed

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Event) and hash(self) == hash(other)

    def __hash__(self) -> int:
        return self.pressed << 15 | self.key_number

    def __repr__(self) -> str:
        return "<Event: key_number %d %s>" % (self.key_number, "pressed" if self.pressed else "released")


class EventQueue:
    def __init__(self, size: int) -> None:
        self.overflowed = False
        self._size = size
        self._events: list[Event] = []

    def __len__(self) -> int:
        _link.sleep(_LOOK_NANOSECONDS)
        return len(self._events)

    def get(self) -> "Event | None":
        return self._events.pop(0) if len(self) else None

    def get_into(self, event: Event) -> bool:
        oldest = self.get()
        if oldest:
            event.key_number, event.pressed, event.timestamp = oldest.key_number, oldest.pressed, oldest.timestamp
        return oldest is not None

    def clear(self) -> None:
        self._events.clear()
        self.overflowed = False

    def _add(self, event: Event) -> None:
        if len(self._events) < self._size:
            self._events.append(event)
        else:
            self.overflowed = True


class _Scanner:
    """A source for `_link`. It is due only while a key has yet to settle, so that idle keys cost nothing."""

    def __init__(self, pads: "list[Any]", pressed_level: int, interval: int, threshold: int, queue: EventQueue) -> None:
        self._pads, self._pressed_level, self._queue = pads, pressed_level, queue
        self._interval, self._threshold = interval, threshold
        self.due: int | None = None

    def begin(self, released: bool) -> None:
        """Take the keys to be released, or else as they are found."""
        _link.catch_up()
        self._counts = [-self._threshold * released] * len(self._pads)  # above 0 for a key that counts as pressed
        self._scan()

    def poll(self) -> None:
        if self.due is not None and _link.now >= self.due:
            self._scan()
        if self.due is None and self._counts != [self._threshold * self._step(pad) for pad in self._pads]:
            self.due = _link.now + self._interval - (_link.now - self._scanned) % self._interval

    def _step(self, pad: "Any") -> int:
        return 1 if pad._input() == self._pressed_level else -1

    def _scan(self) -> None:
        self._scanned, self.due = _link.now, None
        for key, pad in enumerate(self._pads):
            step = self._step(pad)
            if self._counts[key] != step * self._threshold:
                self._counts[key] += step
            if self._counts[key] == 0:
                self._counts[key] = step * self._threshold
                self._queue._add(Event(key, step > 0))


class Keys(_claims.Owner):  # type: ignore[misc]
    def __init__(
        self,
        pins: "Any",
        *,
        value_when_pressed: bool,
        pull: bool = True,
        interval: float = 0.02,
        max_events: int = 64,
        debounce_threshold: int = 1,
    ) -> None:
        self.key_count = len(pins)
        if len(set(pins)) < len(pins):
            raise TypeError("pins contains duplicate pins")
        if max_events < 1:
            raise ValueError("max_events must be >= 1")
        if not 1 <= debounce_threshold <= 127:
            raise ValueError("debounce_threshold must be 1-127")
        for pin in pins:
            _claims.check_free("object in pins", pin)
        self._claim(*pins)
        pads = [pin.pad for pin in pins]
        for pad in pads:  # without `pull`, a resistor outside does the same
            pad.init(pad.IN, pad.PULL_DOWN if value_when_pressed else pad.PULL_UP)
            pad._announce()
        self._queue = EventQueue(max_events)
        nanoseconds = max(1_000_000, round(interval * 1e9))
        self._scanner = _Scanner(pads, int(bool(value_when_pressed)), nanoseconds, debounce_threshold, self._queue)
        self._scanner.begin(released=False)
        _link.sources.append(self._scanner)

    @property
    def events(self) -> EventQueue:
        self._check_open()
        return self._queue

    def reset(self) -> None:
        """Take every key to be released, so that those that are held give an event at once."""
        self._check_open()
        self._scanner.begin(released=True)

    def deinit(self) -> None:
        if self._scanner in _link.sources:
            _link.sources.remove(self._scanner)
        super().deinit()
