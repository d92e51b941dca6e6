"""The model checker behind `prove` and `diff`. It may import `trace` and what `trace` imports.

`proof` and `comparison` are the entry points, and `report` words their results. In between:

1. A scan becomes a transition system over a graph of terms (terms, formulas, scan, model).
2. Each claim is split into obligations, each tried on a slice of the model (obligations, scheduler, slices).
3. Child processes solve the slices (pool, jobs), either as a Boolean circuit on a SAT solver (gates, clocks,
   pdr, bounded_search) or with exact numbers on z3 (smt, smt_solving).
4. A run counts as a violation only once the real engine has replayed it (replay, shrink, counterexample).

A new ladder operator needs one case in `formulas`.
"""
