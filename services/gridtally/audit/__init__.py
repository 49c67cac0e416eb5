"""Recomputes published prices and a group's bill from files, with the services' own arithmetic.

`gridtally price` is `prices.price_file`. `gridtally check` is `check.check_bill`: it reads `positions`,
`meters` and `published_prices`, works out the `bill`, and compares that with the TSO's `statement`.
"""
