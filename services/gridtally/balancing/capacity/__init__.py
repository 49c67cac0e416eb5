"""Reserve capacity: FCR, aFRR and mFRR, bought by the block on the day before.

`auctions` takes the commands. The rules are in `blocks`, `sizing` and `awards`.
"""
