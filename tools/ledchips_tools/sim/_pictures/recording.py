"""Each chip's light over a run, for pictures."""

from bisect import bisect_right

from ...models import Model
from ..rig import MILLISECOND, Rig

_MOST_SAMPLES = 3000


class Recording:
    def __init__(self, rig: Rig) -> None:
        self.rig = rig
        self._start = self._due = rig.now
        self._interval = MILLISECOND
        self._samples: list[tuple[int, dict[Model, list[int]]]] = [(rig.now, {})]
        rig.on_time.append(self._tick)

    @property
    def seconds(self) -> float:
        return (self.rig.now - self._start) / 1e9

    def lights(self, model: Model, count: int) -> list[list[int]]:
        """A chip's light at `count` evenly spaced moments, the last of which is now. All are as long as the last."""
        last, lights = model.light(self.rig.now), []
        for index in range(1, count):
            moment = self._start + (self.rig.now - self._start) * index // count
            _, sample = self._samples[bisect_right(self._samples, moment, key=lambda sample: sample[0]) - 1]
            lights.append((sample.get(model, []) + [0] * len(last))[: len(last)])
        return [*lights, last]

    def _tick(self) -> None:
        now = self.rig.now
        if now >= self._due:
            self._due = now + self._interval
            self._samples.append((now, {model: model.light(now) for model in self.rig.models().values()}))
            if len(self._samples) > _MOST_SAMPLES:  # a long run takes no more memory than a short one
                del self._samples[1::2]
                self._interval *= 2
