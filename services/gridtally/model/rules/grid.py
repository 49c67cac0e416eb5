"""The section `[grid]`."""

from gridtally.model.rules.base import Section


class GridRules(Section):
    pass
