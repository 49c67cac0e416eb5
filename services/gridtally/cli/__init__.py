"""The command line. `gridtally NAME` is in `commands/NAME.py`, and imports what is heavy only when it runs.

What commands share:

- `app` lists them, and turns errors into exit statuses. `options` and `reading_flags` are common flags.
- `terminal` and `summary` print, and `output` writes tables and result folders.
- `services` starts a run's services, and `serving` is the inside of one such process.
- `live` is the market of `up`, and `datafolder` is where it is kept.
"""

import gc
import signal
import sys


def main() -> None:
    # Messages are many and hold no cycles: at its default pace the collector takes a third of a run.
    gc.set_threshold(100_000, 20, 100)
    # Unwind on SIGTERM as on Ctrl-C, so that children stop and unfinished files go.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        from gridtally.cli.app import start

        start()
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
