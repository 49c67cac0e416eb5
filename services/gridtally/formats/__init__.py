"""The files that users bring, and those that they are given."""
