from gridtally.model.messages import (
    CommandAnswered,
    Message,
    NoticeIssued,
    ScheduleAccepted,
    ScheduleConfirmed,
    SubmitSchedule,
)
from gridtally.reporting.documents import Documents
from gridtally.reporting.store.database import Connection
from gridtally.reporting.store.projections.base import Projection, Rows, projects


class DocumentRows(Projection):
    async def restore(self, connection: Connection) -> None:
        self._documents = Documents()
        for group, day, packed in await connection.fetch(
            "SELECT * FROM standing_documents WHERE packed IS NOT NULL"
        ):
            self._documents.standing.setdefault(day, {})[group] = packed

    @projects
    def answer(self, message: SubmitSchedule | CommandAnswered | NoticeIssued) -> Rows:
        return self._answer(message)

    @projects
    def standing(self, event: ScheduleAccepted | ScheduleConfirmed) -> Rows:
        before = self._documents.standing.get(event.day, {}).get(event.group)
        yield from self._answer(event)
        after = self._documents.standing.get(event.day, {}).get(event.group)
        if after != before:
            yield "standing_documents", (event.group, event.day, after)

    def _answer(self, message: Message) -> Rows:
        if document := self._documents.answer_to(message):
            group, day, answer = document
            yield (
                "documents",
                (
                    answer.id,
                    self.context.position,
                    message.at,
                    group,
                    day,
                    answer.id[:3],
                    answer.xml.decode(),
                ),
            )
