"""The table of orders, where the rows of a basket make one command."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from zoneinfo import ZoneInfo

from gridtally.formats.cases.layouts import RowByRow
from gridtally.formats.tables import Table
from gridtally.model.messages import Command
from gridtally.model.messages.intraday import MOST_LEGS, Leg, PlaceBasket, PlaceOrder


class Orders(RowByRow):
    """Rows with the same `at`, group and `basket` are its legs."""

    def commands(self, table: Table, ids: list[str], zone: ZoneInfo) -> Iterator[Command]:
        values = dict(table.values)
        names = values.pop("basket", None) or []
        if "hibernate" in values:
            values["hibernate"] = [cell and cell == "true" for cell in values["hibernate"]]
        commands = list(super().commands(replace(table, values=values), ids, zone))
        baskets: dict[tuple[object, ...], list[int]] = {}
        for row, (name, command) in enumerate(zip(names, commands, strict=False)):
            if name and type(command) is PlaceOrder:
                if (
                    command.restriction == "IOC"
                    or command.peak_mw
                    or command.valid_until
                    or command.hibernate
                ):
                    raise table.error(
                        "a leg of a basket fills whole and at once, or not at all", row, "basket"
                    )
                baskets.setdefault((command.at, command.group, command.area, name), []).append(row)
        for first, *others in baskets.values():
            if len(others) >= MOST_LEGS:
                raise table.error(f"a basket has at most {MOST_LEGS} legs", first, "basket")
            legs = [commands[row].model_dump(include=set(Leg.model_fields)) for row in (first, *others)]
            commands[first] = PlaceBasket(
                **commands[first].model_dump(include={"id", "at", "group", "area"}), legs=legs
            )
        merged = {row for rows in baskets.values() for row in rows[1:]}
        return (command for row, command in enumerate(commands) if row not in merged)

    def rows(self, command: Command, zone: ZoneInfo) -> Iterator[Mapping[str, object]]:
        if type(command) is PlaceBasket:
            for leg in command.legs:
                yield vars(command) | vars(leg) | {"action": "add", "basket": command.legs[0].order}
        else:
            for row in super().rows(command, zone):
                yield {**row, "hibernate": "true" if row.get("hibernate") else None}

    def command_types(self) -> list[type[Command]]:
        return [*self.actions.values(), PlaceBasket]
