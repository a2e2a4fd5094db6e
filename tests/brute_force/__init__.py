"""Exhaustive searches and tiny random problems. They share no code with the solvers."""
