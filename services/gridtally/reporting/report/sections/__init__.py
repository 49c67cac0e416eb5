"""The sections, in the order of the page. Each has a template of the same name."""

from gridtally.reporting.report.section import Section
from gridtally.reporting.report.sections import auction, capacity, flexibility, forward, grid, members
from gridtally.reporting.report.sections.balancing import Balancing
from gridtally.reporting.report.sections.groups import Groups
from gridtally.reporting.report.sections.ledger import Ledger
from gridtally.reporting.report.sections.netting import Netting
from gridtally.reporting.report.sections.period import Period
from gridtally.reporting.report.sections.prices import Prices
from gridtally.reporting.report.sections.refusals import Refusals
from gridtally.reporting.report.sections.trading import Trading

# A forward market that runs alone has no use for these.
QUARTER_HOURLY = (Balancing, Prices, Period)
SECTIONS: tuple[type[Section], ...] = (
    # These show only where they are used. Such a case is about them, and often has nothing to balance.
    *grid.SECTIONS,
    *forward.SECTIONS,
    *flexibility.SECTIONS,
    Balancing,
    Prices,
    Period,
    Trading,
    *auction.SECTIONS,
    *capacity.SECTIONS,
    Groups,
    *members.SECTIONS,
    Netting,
    Ledger,
    Refusals,
)
