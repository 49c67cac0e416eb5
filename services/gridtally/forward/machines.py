from typing import Any

from gridtally.forward.desk import ContractDesk
from gridtally.forward.service import Forward
from gridtally.model.service import Service

MACHINES: tuple[type[Service[Any]], ...] = (ContractDesk, Forward)
