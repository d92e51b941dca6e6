"""What a solver process can be asked to do with a slice, in a number of seconds."""

import time
from contextlib import suppress

from wayside.prover.bounded_search import candidate_runs
from wayside.prover.clocks import TimedCircuit
from wayside.prover.deadline import Deadline, Undecided
from wayside.prover.gates import BooleanCircuit
from wayside.prover.pdr import proven_claims
from wayside.prover.pool import JobResult
from wayside.prover.slices import Slice, Witness
from wayside.prover.smt import SmtEncoding
from wayside.prover.smt_solving import ExactBoundedSearch, can_fail, spacer, witness_along

_MIN_PDR_S = 2
_PDR_TERMS = 700  # a slice of this size gets one second more, and the time grows quadratically
_SHALLOW_SCANS = 3
_LONG_ATTEMPT_S = 6  # an attempt so long begins with a deeper search
_PROVEN = JobResult(proven=(True,))


def _found(run: Witness | None) -> JobResult:
    return JobResult(fails=True, runs=(run,)) if run else JobResult()


def prove_boolean(piece: Slice, seconds: float) -> JobResult:
    """Proves those of many claims that follow from the relays, whatever the clocks and numbers do."""
    # Enough for any relay logic of its size. A claim that needs more must not hold up the others.
    enough = Deadline.after(_MIN_PDR_S + (len(piece.nodes) / _PDR_TERMS) ** 2, time.process_time)
    return JobResult(tuple(proven_claims(BooleanCircuit(piece), Deadline.after(seconds), enough)))


def find_candidates(piece: Slice, seconds: float, *, long_gap_us: int) -> JobResult:
    """Finds short runs that are likely to break the claims."""
    return JobResult(runs=tuple(candidate_runs(piece, long_gap_us, Deadline.after(seconds))))


def find_shortest(piece: Slice, seconds: float, *, max_scans: int) -> JobResult:
    """Finds a shortest run that breaks the claim."""
    search = ExactBoundedSearch(SmtEncoding(piece, relaxed=False))
    return _found(search.run(Deadline.after(seconds), max_scans))


def decide(piece: Slice, seconds: float) -> JobResult:
    """Proves one claim or shows that it fails, with the cheapest method first."""
    deadline = Deadline.after(seconds, time.process_time)  # so that a busy machine wastes no attempt
    if all(proven_claims(TimedCircuit(piece), deadline.share(0.4))):
        return _PROVEN
    exact, relaxed = SmtEncoding(piece, relaxed=False), SmtEncoding(piece, relaxed=True)
    if not can_fail(exact, deadline.share(0.5)):
        return _PROVEN
    search = ExactBoundedSearch(exact)
    if run := search.run(deadline.share(0.1), None if seconds >= _LONG_ATTEMPT_S else _SHALLOW_SCANS):
        return _found(run)
    with suppress(Undecided):
        for smt in (relaxed, exact):  # the second is reached if the failure needed fractions
            if (path := spacer(smt, deadline.share(0.8))) is None:
                return _PROVEN
            if not piece.complete:  # its run could not be replayed
                return JobResult(fails=True)
            run = witness_along(exact, path, Deadline.after(seconds, time.process_time))
            if run := run or search.run(deadline.share(0.3)):
                return _found(run)
    return _found(search.run(deadline))
