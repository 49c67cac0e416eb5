from typing import Any

from gridtally.flexibility.desk import Flexibility
from gridtally.flexibility.service import Response
from gridtally.model.service import Service

MACHINES: tuple[type[Service[Any]], ...] = (Flexibility, Response)
