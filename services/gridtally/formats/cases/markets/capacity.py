"""The tables of reserve capacity."""

from gridtally.formats.cases.columns import AREA, AT, GROUP, MW, choice, name, optional
from gridtally.formats.cases.layouts import Layout, RowByRow
from gridtally.formats.tables import Choice, Number, Time
from gridtally.model.messages import capacity

PRODUCT, DIRECTION = (
    choice("product", capacity.CapacityProduct),
    choice("direction", capacity.CapacityDirection),
)
START = Time("start")

LAYOUTS: tuple[Layout, ...] = (
    RowByRow(
        "area_energy",
        (AT, AREA, Number("generation_mwh"), Number("consumption_mwh")),
        {"add": capacity.ReportAreaEnergy},
    ),
    RowByRow(
        "capacity_sizing",
        (AT, START, *optional(Number("renewables_mw"), Number("load_mw"))),
        {"add": capacity.SizeCapacityDemand},
    ),
    RowByRow("capacity_demand", (AT, PRODUCT, DIRECTION, START, MW), {"add": capacity.SetCapacityDemand}),
    RowByRow(
        "capacity_bids",
        (
            *(AT, name("bid"), GROUP),
            *optional(PRODUCT, DIRECTION, START, Number("price"), MW),
            *optional(AREA, Choice("action", words=("add", "withdraw"))),
        ),
        {"add": capacity.SubmitCapacityBid, "withdraw": capacity.WithdrawCapacityBid},
    ),
)
