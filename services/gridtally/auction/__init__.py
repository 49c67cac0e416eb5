"""The service of energy auctions, listings and bilateral deals."""
