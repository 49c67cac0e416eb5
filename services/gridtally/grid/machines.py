from typing import Any

from gridtally.grid.desk import GridDesk
from gridtally.grid.service import Dispatch
from gridtally.model.service import Service

MACHINES: tuple[type[Service[Any]], ...] = (GridDesk, Dispatch)
