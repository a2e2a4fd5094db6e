"""What every family stands on: records, exact numbers, the clock, `Family`, `Run` and `solve`."""
