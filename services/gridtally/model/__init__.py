"""What every service shares: time, units, the rulebook, the messages, and the shape of a service.

Start at `service`, then `messages`. `periods`, `units`, `groups` and `rulebook` are their words. A service's
state is made with `directory`, `bookings`, `expiring`, `shelf` and `arrays`. `packing` makes it bytes.
"""
