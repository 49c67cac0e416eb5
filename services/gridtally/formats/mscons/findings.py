"""What is amiss in a file that can still be read."""

from gridtally.formats.mscons import limits
from gridtally.formats.mscons.syntax import Source
from gridtally.model.errors import InputError


class Findings:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.faults: list[str] = []
        self.notices: list[str] = []

    def fault(self, cause: str, offset: int) -> None:
        """Something that only a lenient reading lets through."""
        if len(self.faults) == limits.MAX_FAULTS:
            raise self.source.error(
                f"has more than the limit of {limits.MAX_FAULTS:,} faults: {cause}", offset
            )
        self.faults.append(str(self.source.error(cause, offset)))

    def notice(self, cause: str, offset: int) -> None:
        self.notices.append(str(self.source.error(cause, offset)))

    def refusal(self) -> InputError:
        cause = f"has {len(self.faults):,} fault(s); give --lenient to take it all the same"
        places = (fault.removeprefix(f"{self.source.name}, ") for fault in self.faults)
        return InputError("\n  ".join([cause, *places]), self.source.name)
