"""Write schemas/ and contracts/, unless an older message or log would no longer read."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from tools.contracts import baseline, files


def main(arguments: Sequence[str], root: Path) -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.contracts", description=__doc__)
    parser.add_argument("--freeze", action="store_true", help="also make this contract the baseline")
    freeze = parser.parse_args(arguments).freeze
    contract = baseline.current()
    if (root / baseline.BASELINE).exists():
        if faults := list(baseline.breaks(baseline.frozen(root), contract)):
            heading = f"Nothing was written. These changes break {baseline.BASELINE}:"
            print(heading, *faults, sep="\n  ", file=sys.stderr)
            return 1
    elif not freeze:
        print(f"{baseline.BASELINE} is missing: restore it, or begin one with --freeze", file=sys.stderr)
        return 1
    print(f"{len(files.refresh(root))} files changed")
    if freeze:
        baseline.freeze(contract, root)
        print(f"froze {len(contract['messages'])} messages and {len(contract['topics'])} topics")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:], Path(__file__).parents[2]))
