"""What every service shares: time, units, the rulebook, the messages, and the shape of a service.

Start at `service`, then `messages`. `periods`, `units`, `groups` and `rulebook` are their words. `directory`,
`bookings`, `expiring`, `shelf` and `arrays` are parts for a service's state, which `packing` turns into bytes.
"""
