"""Energy auctions, listings and bilateral deals.

Start at `service`, which takes bids on an auction's `terms`. At the close, `priority` decides which offers
compete, `clearing` finds the volume and the price, and `awards` turns them into positions and money.
`negotiated` is the trade that needs no clearing.
"""
