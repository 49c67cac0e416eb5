"""The commands and events of energy auctions, listings and bilateral deals."""
