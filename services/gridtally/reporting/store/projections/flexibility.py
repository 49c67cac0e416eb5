from gridtally.reporting.store.projections.base import Projection

PROJECTIONS: tuple[type[Projection], ...] = ()
