"""The steps and modules of the imbalance price, as the page names them."""

from typing import NamedTuple

from gridtally.model.messages import StepName
from gridtally.reporting.report.charts import Colour


class Step(NamedTuple):
    label: str
    colour: Colour
    meaning: str


STEPS: dict[StepName, Step] = {
    "cost": Step("Cost", "blue", "The activations' cost over their net energy"),
    "limit": Step("Limit", "violet", "Held to the largest price paid in the period"),
    "index_gap": Step("Index gap", "teal", "At least a gap away from the index"),
    "scarcity": Step("Scarcity", "red", "A surcharge for using most of the reserve"),
    "module_1": Step("Module 1", "blue", "The mean price of balancing energy in the system's direction"),
    "module_2": Step("Module 2", "teal", "The index, moved by a gap that grows with the imbalance"),
    "module_3": Step("Module 3", "red", "Rises steeply as the reserve runs out"),
    "index": Step("Index", "amber", "The index alone, with no imbalance or no net energy"),
    "none": Step("No basis", "grey", "Zero, for want of an index and of energy to price"),
}
