"""The market's status, its clock, and keys."""

from datetime import datetime, timedelta
from typing import Self, TypeVar

from fastapi import APIRouter, Request
from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from gridtally.gateway import keys, limits
from gridtally.gateway.access import Anyone, only, tables
from gridtally.gateway.clock import Mode
from gridtally.gateway.problems import Problem, invalid
from gridtally.gateway.routes.commands import takes
from gridtally.gateway.state import Gateway
from gridtally.gateway.submitting import LONGEST_STEP, parse_json, require_step
from gridtally.model.groups import Name
from gridtally.model.messages import Role, Tick
from gridtally.model.periods import LATEST, GivenInstant, utc_text

router = APIRouter(tags=["operation"])

STEP_SECONDS = 120.0

Body = TypeVar("Body", bound=BaseModel)


class ServiceLag(BaseModel):
    service: str
    reached: datetime = Field(description="The market time up to which it has written its results")
    lag_seconds: float = Field(description="How far that is behind the registry, in market time")


class Status(BaseModel):
    now: datetime = Field(description="Market time")
    clock: Mode
    speed: float
    reported: datetime = Field(description="Queries show the market up to this time")
    position: int = Field(description="The last event in the tables")
    services: list[ServiceLag]
    role: Role | None = Field(description="The caller's own")
    group: str | None


class Step(BaseModel):
    model_config = ConfigDict(extra="forbid")

    to: GivenInstant | None = None
    seconds: int | None = Field(None, ge=0, le=LONGEST_STEP // timedelta(seconds=1))

    @model_validator(mode="after")
    def _names_one(self) -> Self:
        if (self.to is None) == (self.seconds is None):
            raise ValueError("give either to or seconds")
        return self


async def _small_body(request: Request, kind: type[Body]) -> Body:
    """FastAPI would read a body of any size, and before it has asked for a key."""
    try:
        return kind.model_validate(parse_json(await limits.body_of(request, 4096)))
    except ValidationError as error:
        raise invalid(error.errors()) from None


@router.get("/status")
async def get_status(gateway: Gateway, caller: Anyone) -> Status:
    """The time, how far each service has got, and who the caller is."""
    clock, watch = gateway.door.clock, gateway.watch
    front = max(watch.reached.values(), default=watch.place[0])
    return Status(
        now=max(clock.now(), front),
        clock=clock.mode,
        speed=0 if clock.mode == "stepped" else clock.speed,
        reported=watch.place[0],
        position=watch.position,
        services=[
            ServiceLag(service=name, reached=at, lag_seconds=(front - at).total_seconds())
            for name, at in sorted(watch.reached.items())
        ],
        role=caller.role,
        group=caller.group,
    )


@router.post("/clock", dependencies=[only()], openapi_extra=takes(Step.model_json_schema()))
async def advance_clock(request: Request, gateway: Gateway, caller: Anyone) -> Status:
    """Move a stepped clock on, and answer once queries show all that fell due."""
    step = await _small_body(request, Step)
    clock, watch = gateway.door.clock, gateway.watch
    if clock.mode != "stepped":
        raise Problem(409, "not_stepped", "this market's clock runs by itself")
    now = max(clock.now(), watch.place[0])
    to = step.to or now + timedelta(seconds=step.seconds or 0)
    if not now <= to < LATEST:
        raise Problem(
            409, "time_runs_forward", f"the clock is at {utc_text(now)}, and moves on until {LATEST.year}"
        )
    require_step(gateway, to)
    await gateway.door.store([Tick(at=to)])
    # Commands of this very instant count too, whoever sent them.
    done = max([(to, 0), *gateway.written.values()])
    if not await watch.until(lambda: watch.place > done, STEP_SECONDS):
        raise Problem(503, "behind", "the clock has moved, and the services are still catching up")
    return await get_status(gateway, caller)


@router.post(
    "/keys", dependencies=[only()], status_code=201, openapi_extra=takes(keys.KeyRequest.model_json_schema())
)
async def create_key(request: Request, gateway: Gateway, caller: Anyone) -> keys.NewKey:
    """Make a key. It is shown this once."""
    wanted = await _small_body(request, keys.KeyRequest)
    async with tables(gateway, caller) as pool:
        return await keys.create(pool, wanted)


@router.get("/keys", dependencies=[only()])
async def list_keys(gateway: Gateway) -> list[keys.Key]:
    """Every key's id and role."""
    return await keys.every(gateway.pool)


@router.delete("/keys/{id}", dependencies=[only()])
async def revoke_key(id: Name, gateway: Gateway) -> keys.Key:
    """Revoke a key, at once and for good."""
    key = await keys.revoke(gateway.key_pool, id)
    gateway.lookups.clear()
    if key is None:
        raise Problem(404, "not_found", f"there is no key {id}")
    return key
