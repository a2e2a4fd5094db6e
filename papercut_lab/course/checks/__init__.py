"""The exercises' checks and hints, a file for each lesson."""
