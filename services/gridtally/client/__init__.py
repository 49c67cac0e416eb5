"""An async client for a live market's HTTP API. It loads nothing of the server."""

from gridtally.client.answers import Event, Objection, Outcome, Problem, Refused, Status
from gridtally.client.session import Client

__all__ = ["Client", "Event", "Objection", "Outcome", "Problem", "Refused", "Status"]
