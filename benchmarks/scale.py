"""How time and memory grow with groups and with days."""

import tempfile

from measuring import GRIDTALLY, Finished, child, verdict


def demo(*flags: object) -> Finished:
    with tempfile.TemporaryDirectory() as out:
        run = child([*GRIDTALLY, "demo", "--out", out, *flags])
    print(f"demo {' '.join(map(str, flags))}: {run}")
    return run


def growth() -> None:
    for flag, small in (("--days", 1), ("--groups", 1200)):
        one, ten = demo(flag, small), demo(flag, 10 * small)
        ratio = ten.seconds / one.seconds
        is_met = ratio <= 12 and ten.peak_mib < 2048
        print(f"  {ratio:.1f} times as long, which {verdict(is_met, '12, under 2 GiB')}")


if __name__ == "__main__":
    growth()
