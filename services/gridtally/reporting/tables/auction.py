"""The tables of energy auctions, listings and bilateral deals."""
