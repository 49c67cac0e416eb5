"""The section `[deviation]`."""

from gridtally.model.rules.base import Section


class DeviationRules(Section):
    pass
