"""Settlement within a group: its members' imbalances, and the earnings of pooled plants.

`passing_down` follows each group's line, and splits it by the rule in `lines`. `premiums` pays pooled plants.
Both ask `tenures` whose a meter was in a period.
"""

from typing import Any

from gridtally.model.service import Service
from gridtally.settlement.members.passing_down import PassingDown
from gridtally.settlement.members.premiums import Premiums

# They are two because one reads settlement, and settlement reads the other.
MACHINES: tuple[type[Service[Any]], ...] = (Premiums, PassingDown)
