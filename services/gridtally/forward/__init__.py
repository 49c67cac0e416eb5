"""Forward contracts and the assessment of deviations, as two machines.

`desk` checks commands. `service` keeps a `book` for each month, and puts delivery `curves` into positions.
For the rules, start at `assessment`: it charges `buyers` their `fees`, and has `generators` cover the net
deviation. `statements` turns the result into events and invoice lines.
"""
