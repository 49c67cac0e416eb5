"""A population of buyers, run through the stages of deviation assessment. Start at `trials.run_trials`."""
