"""Decides the claims of a closed loop, each on its neighbourhood, and finds runs to its goals."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from wayside.logic.program import Invariant, Program
from wayside.prover.closed_loop.builder import ClosedLoop
from wayside.prover.closed_loop.jobs import prove_or_break, reach
from wayside.prover.closed_loop.limits import at_each_limit, pinned_programs
from wayside.prover.closed_loop.model import Cut, LoopModel
from wayside.prover.deadline import GRACE_S, Deadline
from wayside.prover.export import slice_as_aiger
from wayside.prover.pool import JobResult, SolverJob, SolverPool
from wayside.prover.program_checker import ProgramChecker, slot_claim
from wayside.prover.progress import ProgressCallback, ProgressReporter
from wayside.prover.replay import Certificate, Claim, Harness, Verdict, explain_unknown
from wayside.prover.shrink import Shrinker
from wayside.prover.slices import Slice, Witness
from wayside.trace.stimulus import Moment

Sites = frozenset[Hashable]
_SHRINKING_S = 15
_FIRST_ATTEMPT_S = 30
_ROUNDS_TO_A_GOAL = (25, 60, 200)  # in each attempt


class Guidance(NamedTuple):
    """What makes a proof quicker. A claim is tried on a few sites, then on more, and then on all."""

    around: Callable[[Invariant, int], Sites | None]  # by the number of the attempt. None is all
    attempts: int
    keeps: Collection[str] = ()  # relays that are never bystanders, as "CIRCUIT RELAY". * is any letters


@dataclass
class LoopProof:
    """An invariant is proven if no run breaks it first. Once one is violated, the rest are not pursued."""

    harness: Harness
    invariants: list[Claim] = field(default_factory=list)
    goals: list[Claim] = field(default_factory=list)  # a run for one is a violation, as in `Proof`
    sources: dict[Claim, Invariant] = field(default_factory=dict)
    interrupted: bool = False


class LoopProver:
    """`optional` are goals that get only a short search."""

    def __init__(
        self,
        loop: ClosedLoop,
        guidance: Guidance,
        seconds: float,
        on_progress: ProgressCallback | None = None,
        *,
        only: Collection[Invariant] | None = None,
        optional: Collection[Invariant] = (),
    ) -> None:
        self.loop, self.guidance, self.optional = loop, guidance, set(optional)
        self.deadline, self.progress = Deadline.after(seconds), ProgressReporter(on_progress)
        self.pool, self.harness = SolverPool(self.progress.tick), Harness(loop.program)
        self.checker = checker = ProgramChecker(self.harness, self.pool, self.deadline)
        self.proof = proof = LoopProof(self.harness)
        program, self._watched = loop.program, list[Claim]()
        for written, holds, chosen in (
            (program.invariants, True, proof.invariants),
            (program.reachable, False, proof.goals),
        ):
            for each in written:
                proof.sources[claim := slot_claim(checker, each.name, each.slot, holds, each.rung)] = each
                self._watched += [claim] * holds
                chosen += [claim] * (only is None or each in only)

    def run(self, aiger: Callable[[bytes], object] | None = None, checksum: str = "") -> LoopProof:
        """Ctrl-C ends it early, with the verdicts so far. `aiger` is given the whole model."""
        proof = self.proof
        try:
            if model := self._model():
                if aiger:
                    cut = model.cut(claims := [proof.sources[each] for each in proof.invariants])
                    aiger(slice_as_aiger(self.loop.program, cut.abstraction, cut.piece, claims, checksum))
                deadline = self.deadline.share(0.85 if proof.goals else 1)
                pinned = pinned_programs(self.loop.program)
                self._decide(model, deadline.share(0.7) if pinned else deadline)
                for left, program in zip(range(len(pinned), 0, -1), pinned, strict=True):
                    self._break_with(program, deadline.share(2 / (left + 1)))
                if not self._is_violated:
                    self._reach(model, self.deadline)
        except KeyboardInterrupt:
            proof.interrupted = True
        finally:
            self.pool.stop(idle_too=True)
        if self._is_violated:
            self._shrink(self.deadline.share(not proof.interrupted, _SHRINKING_S, GRACE_S))
            for claim in (each for each in (*proof.invariants, *proof.goals) if each.is_open):
                claim.reason = "not pursued, since another claim is violated"
        explain_unknown([*proof.invariants, *proof.goals], interrupted=proof.interrupted)
        return proof

    @property
    def _is_violated(self) -> bool:
        return any(each.is_violated for each in self.proof.invariants)

    def _model(self) -> LoopModel | None:
        if unrollings := self.checker.unrollings:
            self.progress.begin("settling", [unrollings.settles])
            unrollings.decide(self.deadline.share(0.4))
            if not unrollings.passes:
                for claim in self.proof.sources:
                    claim.reason = "the ladder is not shown to settle"
                return None
        assert self.checker.exact is not None
        return LoopModel(self.loop, self.checker.exact, self.guidance.keeps)

    def _decide(self, model: LoopModel, deadline: Deadline) -> None:
        claims, tried = self.proof.invariants, set[tuple[Claim, Sites | None]]()
        self.progress.begin("invariants", claims)
        for attempt in range(self.guidance.attempts + 1):
            groups = self._groups([each for each in claims if each.is_open], attempt)
            groups = {
                at: new for at, group in groups.items() if (new := [c for c in group if (c, at) not in tried])
            }
            tried.update((claim, sites) for sites, group in groups.items() for claim in group)
            solve = partial(prove_or_break, max_cpu_s=_FIRST_ATTEMPT_S * 2**attempt)
            for group, cut, result in self._solve(model, groups, solve, deadline):
                certificate = Certificate(result.invariant, cut.abstraction.state_names)
                for claim, is_proven in zip(group, result.proven, strict=False):
                    if is_proven:
                        claim.verdict, claim.reason, claim.certificates = Verdict.PROVEN, "", [certificate]
                reasons = [result.error, *(self._replay(model, cut, each) for each in result.runs)]
                if self._is_violated:
                    return
                for claim in (
                    each for each in group if each.is_open and (cut.piece.complete or result.error)
                ):
                    claim.reason = max(reasons)

    def _break_with(self, pinned: Program, deadline: Deadline) -> None:
        """The circuits let each timer have a setpoint of its own, so their runs may not replay. These do."""
        undecided = {self.proof.sources[each]: each for each in self.proof.invariants if each.is_open}
        if self._is_violated or not undecided or deadline.passed:
            return
        other = type(self)(replace(self.loop, program=pinned), self.guidance, deadline.left_s, only=undecided)
        try:
            if model := other._model():
                other._decide(model, other.deadline)
        finally:
            other.pool.stop(idle_too=True)
        for claim in (each for each in other.proof.invariants if each.is_violated):
            undecided[other.proof.sources[claim]].violate(list(map(other.harness.possible, claim.run)))

    def _replay(self, model: LoopModel, cut: Cut, witness: Witness) -> str:
        """Marks the claims that it breaks first. Returns why that is none."""
        for run in at_each_limit(self.harness, model.checker.run_of(cut.abstraction, witness)):
            if (broken := self.harness.breaks(self._watched, run)) or self.deadline.passed:
                break
        first = [claim for claim, scans in broken.items() if scans == min(broken.values())]
        for claim in (each for each in first if each in self.proof.invariants):
            if not claim.is_violated or broken[claim] < len(claim.run):
                claim.violate(run[: broken[claim]])
        if first:
            return f"the run that was found breaks {first[0].name} first"
        if fault := self.harness.faults[0]:
            return f"in a run that was found, {fault.rung.name} faults: {fault.cause}"
        return "a run that was found does not replay: the claim may rest on numbers, or on a sum of delays"

    def _shrink(self, deadline: Deadline) -> None:
        violated = sorted(
            (each for each in self.proof.invariants if each.is_violated), key=lambda c: len(c.run)
        )
        for left, claim in zip(range(len(violated), 0, -1), violated, strict=True):
            found = claim.run
            Shrinker(self.harness, claim, deadline.share(2 / (left + 1))).shrink()
            if min(self.harness.breaks(self._watched, claim.run).values()) < len(claim.run):
                claim.run = found

    def _reach(self, model: LoopModel, deadline: Deadline) -> None:
        goals = self.proof.goals
        self.progress.begin("reachable", goals)
        for attempt, rounds in enumerate(_ROUNDS_TO_A_GOAL):
            groups = self._groups([each for each in goals if each.is_open], max(0, attempt - 1))
            solve = partial(reach, rounds=rounds, seed=attempt)
            for group, cut, result in self._solve(model, groups, solve, deadline.share(0.7), never=True):
                for witness in reversed(result.runs):
                    self._check(group, partial(model.checker.run_of, cut.abstraction, witness), deadline)
            goals = [each for each in goals if not attempt or self.proof.sources[each] not in self.optional]
        self.checker.search(goals, deadline, deep=True)
        for claim in (each for each in self.proof.goals if each.is_open):
            claim.reason = "no run was found" + " in the time" * deadline.passed

    def _check(self, goals: list[Claim], run: Callable[[], list[Moment]], deadline: Deadline) -> None:
        if any(each.is_open for each in goals) and not deadline.passed:
            for tried in at_each_limit(self.harness, run()):
                if (left := [each for each in goals if each.is_open]) and not deadline.passed:
                    self.harness.check(left, tried, deadline)

    def _groups(self, claims: Sequence[Claim], attempt: int) -> dict[Sites | None, list[Claim]]:
        """Each claim goes with the largest neighbourhood that holds its own."""
        around, attempts, _ = self.guidance
        own = {
            each: around(self.proof.sources[each], attempt) if attempt < attempts else None for each in claims
        }
        if None in own.values():
            return {None: list(claims)}
        largest = sorted(dict.fromkeys(filter(None, own.values())), key=len, reverse=True)
        groups: dict[Sites | None, list[Claim]] = defaultdict(list)
        for claim, sites in own.items():
            groups[next(each for each in largest if each.issuperset(sites or ()))].append(claim)
        return groups

    def _solve(
        self,
        model: LoopModel,
        groups: Mapping[Sites | None, list[Claim]],
        solve: Callable[..., JobResult],
        deadline: Deadline,
        *,
        never: bool = False,
    ) -> Iterator[tuple[list[Claim], Cut, JobResult]]:
        """Equal slices are solved once."""
        alike: dict[Slice, list[tuple[list[Claim], Cut]]] = defaultdict(list)
        for sites, group in groups.items():
            if not deadline.passed:
                cut = model.cut([self.proof.sources[each] for each in group], sites, never=never)
                alike[cut.piece].append((group, cut))
        jobs = (
            SolverJob(partial(solve, hints=cuts[0][1].hints), piece, max(0.9 * deadline.left_s, 0.01))
            for piece, cuts in alike.items()
        )
        for job, result in self.pool.results(jobs, deadline):
            yield from ((group, cut, result) for group, cut in alike[job.slice])
