"""The files that users bring, and those that they are given.

- One kind of file each: `tables` (CSV and XLSX), `schedules` (XML), `mscons`, `matpower` and `rules` (TOML).
- Built on those: `cases` reads a folder as commands, `series` any file as quarter-hours, and `published`
  turns published lists into a case's tables.
"""
