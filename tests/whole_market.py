"""The hand-worked cases of every market, sent into one."""

from datetime import timedelta

from gridtally.formats.cases import read_case
from gridtally.market import to_last_invoice
from gridtally.model import messages as m
from gridtally.model.rulebook import Rulebook
from tests.support import CASES

NAMES = [
    *("quarter-hour", "order-types", "auction-day-ahead", "auction-forward", "capacity-long-night"),
    *("members-village", "grid-two-stages", "forward-correction", "response-auction"),
]
RULES = Rulebook(deviation={"rule": "guangdong", "spread": -40}, balancing={"cycle_seconds": 300})


def whole_market():
    sent = [
        each.model_copy(update={"id": f"{name}/{each.id}"})
        for name in NAMES
        for each in read_case(CASES / name, RULES).commands
    ]
    opening = min(each.at for each in sent)
    spans = [each for each in sent if type(each) is m.OpenDays]
    days = {
        span.first_day + timedelta(n)
        for span in spans
        for n in range((span.last_day - span.first_day).days + 1)
    }
    # A code that two cases use is one group here.
    groups = {each.group: each for each in sent if type(each) is m.RegisterGroup}
    first = [
        m.SetRules(id="rules", at=opening, rules=RULES),
        *(m.OpenDays(id=str(day), at=opening, first_day=day, last_day=day) for day in sorted(days)),
        *(each.model_copy(update={"at": opening}) for each in groups.values()),
    ]
    rest = [each for each in sent if type(each) not in (m.SetRules, m.OpenDays, m.RegisterGroup)]
    return list(to_last_invoice(first + sorted(rest, key=lambda each: each.at)))
