"""Program -> verdicts and counterexamples. It may import `trace` and what stands before that.

A scan becomes a graph of terms (terms, formulas, scan, model). Each question is cut down to a slice
(slices, inquiry), which a child process solves (pool, solving). Whatever is said to be a violation is
played on the engine first (replay). Only `smt` imports z3.
"""
