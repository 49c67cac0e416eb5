"""The section `[members]`."""

from gridtally.model.rules.base import Section


class MemberRules(Section):
    pass
