"""How reserves physically follow the setpoint. These curves are published, and move no money."""

from dataclasses import dataclass
from itertools import groupby

from gridtally.balancing.merit_order import MeritOrders
from gridtally.model.rulebook import BalancingRules
from gridtally.model.units import apportion


def limited(value: int, size: int) -> int:
    return size if value > size else -size if value < -size else value


def ramp_step_kw(full_kw: int, ramp_seconds: int, cycle_seconds: int) -> int:
    """How far a reserve moves in one cycle, rounded up so that it is full in time."""
    return -(-full_kw * cycle_seconds // ramp_seconds)


@dataclass
class Response:
    """The signed power being delivered. It carries over from one period to the next."""

    afrr_kw: int = 0
    fcr_kw: int = 0

    def follow(
        self, setpoints_kw: list[int], merit: MeritOrders, fcr_capacity_kw: int, rules: BalancingRules
    ) -> tuple[list[int], list[int]]:
        """Delivered aFRR and FCR at the end of each cycle: aFRR ramps, and FCR covers its lag."""
        if not (self.afrr_kw or self.fcr_kw or any(setpoints_kw)):
            return list(setpoints_kw), list(setpoints_kw)
        # Power carried over must be able to ramp down even in a period with fewer bids.
        carried_kw = abs(self.afrr_kw)
        fcr_step_kw = ramp_step_kw(fcr_capacity_kw, rules.fcr_ramp_seconds, rules.cycle_seconds)
        afrr_curve: list[int] = []
        fcr_curve: list[int] = []
        for setpoint_kw, run in groupby(setpoints_kw):
            cycles = len(list(run))
            while cycles and (self.afrr_kw != setpoint_kw or self.fcr_kw):
                full_kw = max(merit.towards("aFRR", self.afrr_kw or setpoint_kw).offered_kw, carried_kw)
                afrr_step_kw = ramp_step_kw(full_kw, rules.afrr_ramp_seconds, rules.cycle_seconds)
                self.afrr_kw += limited(setpoint_kw - self.afrr_kw, afrr_step_kw)
                move_kw = limited(setpoint_kw - self.afrr_kw - self.fcr_kw, fcr_step_kw)
                self.fcr_kw = limited(self.fcr_kw + move_kw, fcr_capacity_kw)
                afrr_curve.append(self.afrr_kw)
                fcr_curve.append(self.fcr_kw)
                cycles -= 1
            # aFRR has arrived, and nothing moves until the setpoint does.
            afrr_curve += [setpoint_kw] * cycles
            fcr_curve += [0] * cycles
        return afrr_curve, fcr_curve


def share_fcr(curve_kw: list[int], capacities_kw: list[int]) -> list[list[int]]:
    """Each holder's curve, in proportion to its capacity. In every cycle they sum to the whole."""
    cycles = [apportion(power_kw, capacities_kw) for power_kw in curve_kw]
    return [list(shares) for shares in zip(*cycles, strict=True)]
