"""The section `[capacity]`."""

from gridtally.model.rules.base import Section


class CapacityRules(Section):
    pass
