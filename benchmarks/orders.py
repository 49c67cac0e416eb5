"""The order book alone against liquibook and pyorderbook, and a whole `gridtally run` against pyorderbook."""

import csv
import random
import sys
import tempfile
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from pathlib import Path

from measuring import GRIDTALLY, Finished, best_of, child, require_same, verdict

ORDERS, CANCELS, GROUPS = 200_000, 80_000, 200
DAY = datetime(2026, 6, 14, 22, tzinfo=UTC)

# An order is (number, is a buy, cents, tenths of MW), and a cancel is (number,).
Step = tuple[int, ...]


def generate(orders: int, cancels: int) -> list[Step]:
    chance, steps = random.Random(1), []
    for number in range(orders):
        is_buy = chance.random() < 0.5
        cents = round(chance.gauss(8000 - (100 if is_buy else -100), 300))
        steps.append((number, is_buy, cents, chance.randint(1, 200)))
        if (number + 1) * cancels // orders > number * cancels // orders:
            steps.append((chance.randint(max(0, number - 5000), number),))
    return steps


def ours(steps: list[Step]) -> int:
    """Each of these returns the tenths of MW traded."""
    from gridtally.intraday.book import Book, Order

    book, orders, traded = Book(), [], 0
    for step in steps:
        if len(step) == 1:
            order = orders[step[0]]
            if order.power_kw:
                book.remove(order)
                order.power_kw = 0
            continue
        _, is_buy, cents, size = step
        orders.append(order := Order("", "", "", "buy" if is_buy else "sell", cents, size))
        for fill in book.match(order, False):
            traded += fill[2]
        if order.power_kw:
            book.rest(order)
    return traded


def with_liquibook(steps: list[Step]) -> int:
    import liquibook

    sizes = []

    class Fills(liquibook.OrderListener):
        def on_fill(self, passive: object, aggressive: object, size: int, cost: int) -> None:
            sizes.append(size)

        def ignore(self, *_: object) -> None:
            pass

        on_accept = on_cancel = on_cancel_reject = on_reject = on_trigger_stop = ignore

    book, orders, fills = liquibook.DepthOrderBook(), [], Fills()
    book.set_order_listener(fills)
    for step in steps:
        if len(step) == 1:
            book.cancel(orders[step[0]])
        else:
            orders.append(order := liquibook.SimpleOrder(bool(step[1]), step[2], step[3]))
            book.add(order)
    return sum(sizes)


def with_pyorderbook(steps: list[Step]) -> int:
    from pyorderbook import Book, ask, bid

    book, orders, traded = Book(), [], 0
    for step in steps:
        if len(step) == 1:
            if orders[step[0]].id in book.order_map:
                book.cancel(orders[step[0]])
        else:
            orders.append(order := (bid if step[1] else ask)("x", step[2], step[3]))
            traded += sum(trade.fill_quantity for trade in book.match(order).trades)
    return traded


def write_case(folder: Path, steps: list[Step]) -> None:
    """The orders go to 96 contracts, over the six hours in which all of them are open to every area."""
    (folder / "groups.csv").write_text("group,area\n" + "".join(f"G{n},A{n % 4}\n" for n in range(GROUPS)))
    with (folder / "orders.csv").open("w") as file:
        file.write("at,action,order,group,side,start,minutes,price,mw,restriction\n")
        for index, (number, *terms) in enumerate(steps):
            at = (DAY - timedelta(hours=7) + timedelta(seconds=index * 6 * 3600 // len(steps))).isoformat()
            who = f"o{number},G{number % GROUPS}"
            if terms:
                start = (DAY + timedelta(minutes=15 * (number % 96))).isoformat()
                side, price, mw = "buy" if terms[0] else "sell", terms[1] / 100, terms[2] / 10
                file.write(f"{at},add,{who},{side},{start},15,{price:.2f},{mw:.1f},\n")
            else:
                file.write(f"{at},cancel,{who},,,,,,\n")


def match_file(path: str) -> None:
    """The peer's whole job: read the file and match."""
    from pyorderbook import Book, ask, bid

    books, orders, traded = defaultdict(Book), {}, 0
    with Path(path).open() as file:
        for row in csv.DictReader(file):
            if row["action"] == "add":
                make = bid if row["side"] == "buy" else ask
                order = orders[row["order"]] = make(
                    row["start"], float(row["price"]), round(float(row["mw"]) * 10)
                )
                traded += sum(trade.fill_quantity for trade in books[order.symbol].match(order).trades)
            elif (order := orders[row["order"]]).id in books[order.symbol].order_map:
                books[order.symbol].cancel(order)
    print(traded)


def whole_runs(orders: int, times: int) -> list[tuple[Finished, Finished]]:
    """Ours and the peer's, each from the file to its end."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_case(folder, generate(orders, orders * CANCELS // ORDERS))
        run = [*GRIDTALLY, "run", folder, "--out", folder / "out"]
        pairs = [(child(run), child([sys.executable, __file__, folder / "orders.csv"])) for _ in range(times)]
        with (folder / "out" / "trades.csv").open() as file:
            traded = sum(int(row["mw"].replace(".", "")) for row in csv.DictReader(file))
    require_same(traded, int(pairs[-1][1].output), "pyorderbook")
    return pairs


def main() -> None:
    steps = generate(ORDERS, CANCELS)
    seconds, traded = best_of(3, lambda: ours(steps))
    print(f"The book alone: {len(steps) / seconds:,.0f} messages a second")
    for name, peer in (("liquibook", with_liquibook), ("pyorderbook", with_pyorderbook)):
        peer_seconds, peer_traded = best_of(3, lambda peer=peer: peer(steps))
        require_same(traded, peer_traded, name)
        aim = f", which {verdict(seconds <= peer_seconds, 'its rate')}" if name == "liquibook" else ""
        print(f"  {name}: {len(steps) / peer_seconds:,.0f}. Ours is {peer_seconds / seconds:.1f} × that{aim}")

    small, _ = whole_runs(ORDERS // 10, 1)[0]
    # The two take turns, because a shared machine's speed drifts.
    pairs = sorted(whole_runs(ORDERS, 5), key=lambda pair: pair[0].seconds / pair[1].seconds)
    ratios = [run.seconds / peer_run.seconds for run, peer_run in pairs]
    (run, peer_run), ratio = pairs[2], ratios[2]
    growth = run.seconds / small.seconds
    print(f"gridtally run, the median of five: {run}\n  pyorderbook: {peer_run}")
    spread = f"{ratios[0]:.1f} to {ratios[-1]:.1f}"
    print(f"  {ratio:.1f} times its time ({spread}), which {verdict(ratio <= 3, '3')}")
    print(f"  Ten times the orders take {growth:.1f} times as long, which {verdict(growth <= 12, '12')}")


if __name__ == "__main__":
    match_file(sys.argv[1]) if sys.argv[1:] else main()
