from gridtally.model.messages.members import MemberRegistered, MembersSettled
from gridtally.reporting.store.projections.base import Projection, Rows, projects


class MemberRows(Projection):
    @projects
    def member(self, event: MemberRegistered) -> Rows:
        yield "group_members", (event.group, event.member)
        if event.meter is not None:
            yield "member_meters", (event.group, event.meter, event.member)

    @projects
    def lines(self, event: MembersSettled) -> Rows:
        stamp = event.at, self.context.month(event.start)
        columns = event.metered_wh, event.planned_wh, event.imbalance_wh, event.amount_cents, event.complete
        for group, member, *energies_wh, cents, complete in zip(
            event.groups, event.members, *columns, strict=True
        ):
            figures = *energies_wh, event.price_cents, cents, complete
            yield "member_imbalances", (group, event.start, member, *stamp, *figures)


PROJECTIONS: tuple[type[Projection], ...] = (MemberRows,)
