"""Scheduling: groups' plans for a day, the deals matched between them, and the notices about both.

Start at `submit` in `service`. It reads a version into a `plan`, holds it against the `gates`, and goes on to
`matching` and `notices`. `documents` and `members` add what XML schedules and members' plans need.
`reconciliation` is a second machine, which compares schedules with the exchange's record.
"""
