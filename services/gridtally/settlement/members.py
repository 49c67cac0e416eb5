from typing import Any

from gridtally.model.service import Service

MACHINES: tuple[type[Service[Any]], ...] = ()
