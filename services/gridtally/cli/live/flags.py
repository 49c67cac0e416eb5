"""What the flags of `up` ask for."""

from dataclasses import dataclass
from datetime import UTC, datetime, time

from gridtally.gateway.clock import Clock, wanted_clock
from gridtally.model.periods import EARLIEST, day_of, local_time
from gridtally.model.rulebook import Rulebook

DEMO_SPEED = 30
# Early enough that there is little to catch up on, and late enough that there is something to see.
DEMO_START = time(5, 30)


@dataclass(frozen=True)
class UpFlags:
    rules: Rulebook | None
    demo: bool
    empty: bool
    speed: float | None
    start: datetime | None
    stepped: bool
    rebuild: bool

    def clock(self, is_new: bool) -> Clock | None:
        speed, start = self.speed, self.start
        if is_new and self.demo:
            zone = (self.rules or Rulebook()).zone
            start = start or local_time(day_of(datetime.now(UTC), zone), DEMO_START, zone)
            speed = DEMO_SPEED if speed is None and not self.stepped else speed
        if self.empty and self.stepped:
            # The first command sets the time, so that a case of any date can be sent.
            start = start or EARLIEST
        return wanted_clock(speed, start, self.stepped)
