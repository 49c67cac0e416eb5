"""The registry: groups, meters, rulebooks and the days on which the market runs."""
