"""Column generation and diving for any problem whose columns are cutting patterns.

Read in this order: `master` (what a problem family hands over), `knapsack` and `pricing` (finding a
pattern; `two_stage` if it has two stages), `relaxation` (the column-generation loop), `diving`,
and `flows` (what to branch on).
"""
