"""The section `[flexibility]`."""

from gridtally.model.rules.base import Section


class FlexibilityRules(Section):
    pass
