"""Program -> verdicts and counterexamples. It may import `trace` and what stands before that.

`proof` and `comparison` are the two ways in. A scan becomes a graph of terms (terms, formulas, scan, model).
Questions about it (inquiry, docket) are cut down to slices (regions, slices), which child processes solve
(pool, jobs): as relays alone on a SAT solver (gates, clocks, relays, hunting), or with exact numbers on z3
(smt, solving). Nothing is a violation until the engine has played it (replay).
"""
