from typing import Any

from gridtally.auction.service import Auctions
from gridtally.model.service import Service

MACHINES: tuple[type[Service[Any]], ...] = (Auctions,)
