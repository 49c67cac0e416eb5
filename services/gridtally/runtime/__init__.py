"""What runs services: the log, the order in which it is read, workers, snapshots and replay.

- The order of things, whatever the log: `layout`, `intake`, `merge`, `task` and `journal`. Start at `task`.
- In one process: `engine`, with `logfile` and `replay`.
- On a durable `log`, which is `local` or `kafka`: a `worker` keeps each `durable` task going. That has a
  `checkpoint`, and a `snapshot` in its `vault`. `topics` lists what the log must have.
- Messages as bytes: `codec`, `screening` for whatever comes from a log, and `trusted` for tasks' own records.
- Beside the workers: `ticker` and `remote` write to the inbox, and `following` and `export` read everything.
- Processes: `process`, `observing` and `metrics` are inside one, `supervisor` and `watchdog` outside.
"""
