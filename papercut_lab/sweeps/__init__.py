"""One family over many parameters, seeds and methods. See docs/sweeps.md."""
