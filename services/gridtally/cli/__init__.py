"""The command line. Each command imports what is heavy only when it runs."""

import gc
import signal
import sys


def main() -> None:
    # Messages are many and hold no cycles: at its default pace the collector takes a third of a run.
    gc.set_threshold(100_000, 20, 100)
    # Unwind on SIGTERM as on Ctrl-C, so that children stop and unfinished files go.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        from gridtally.cli.app import run

        run()
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
