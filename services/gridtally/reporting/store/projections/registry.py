from gridtally.model.groups import split_group
from gridtally.model.messages import CommandAnswered, GroupRegistered, MeterRegistered, RulesSet
from gridtally.reporting.store.database import Connection
from gridtally.reporting.store.projections.base import Projection, Rows, projects


class RegistryRows(Projection):
    async def restore(self, connection: Connection) -> None:
        for row in await connection.fetch("SELECT * FROM rulebooks"):
            self.context.directory.apply(RulesSet(**row))
        for row in await connection.fetch('SELECT "group", kind, manager FROM groups'):
            self.context.directory.apply(GroupRegistered(**row))

    @projects
    def rulebook(self, event: RulesSet) -> Rows:
        self.context.directory.apply(event)
        yield "rulebooks", (event.first_day, event.rules)

    @projects
    def group(self, event: GroupRegistered) -> Rows:
        self.context.directory.apply(event)
        yield "groups", (event.group, *split_group(event.group), event.kind, event.manager)

    @projects
    def meter(self, event: MeterRegistered) -> Rows:
        yield "meters", (event.meter, event.group)

    @projects
    def answer(self, event: CommandAnswered) -> Rows:
        if not event.repeat:
            yield "answers", (event.cause, event.at, event.sequence, event.outcome, event.objections)
