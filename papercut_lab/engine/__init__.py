"""Column generation and diving, for any problem that can price its columns.

Read in this order: `master` (what a problem hands over), `subproblem` (the seam to whoever finds
the columns), `pricing`, `relaxation` (the column-generation loop), `smoothing`, `diving`, and
`flows` (what to branch on). `bar` and `blocks` are two subproblems.
"""
