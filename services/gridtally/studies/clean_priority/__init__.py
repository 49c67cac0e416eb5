"""The five rules of clean-energy priority, side by side on one case's bids. Start at `outcomes.compare`."""
