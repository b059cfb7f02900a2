"""Choosing from a pool. Each choice that fails gives cuts, which every later one must spoil."""

from collections import Counter
from collections.abc import Iterable, Sequence

from verifier.centering.solution import Weights
from verifier.certificate import Json
from verifier.checker.cuts import Pool, unmet_demands
from verifier.checker.question import Order, Problem
from verifier.checker.regular import elements
from verifier.searching.candidate import Candidate, Failure, examined, failures
from verifier.searching.outcomes import Attempt, Refuted, Run, Unproved, efforts

_CHOICES, _WORK = 20, 2
# Demands looked at in all: about a minute for the checker.
_MOST_PROOF_WORK = 100_000_000
_ANY_CUT = Failure(0, Weights((1,), (1,)))


class PoolSearch:
    """Holds the cuts, which serve every size."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run, self._pool = problem, run, Pool(problem)
        self._orders = problem.pool or ()
        # Each cut, under the set of the pool's orders that spoil it.
        self._cuts: dict[int, Failure] = {}

    def start(self) -> Candidate | Refuted:
        """A small family by greedy choice, or a proof that even the whole pool fails."""
        everything = range(len(self._orders))
        if self._failing(everything, range(self._problem.n)):
            return Refuted(self._proof([0]))
        chosen = self._greedy()
        return examined(self._problem.goal, self._rows(everything if chosen is None else chosen))

    def at_size(self, m: int) -> Attempt:
        from ortools.sat.python import cp_model

        from verifier.searching import cpsat

        spare, model, stated = m - len(self._problem.given), cp_model.CpModel(), 0
        taken = [model.new_bool_var("") for _ in self._orders]
        model.add(sum(taken) == spare)
        for effort in efforts(self._run):
            for _ in range(_CHOICES * effort):
                for demand in list(self._cuts)[stated:]:
                    model.add_bool_or(taken[k] for k in elements(demand))
                stated = len(self._cuts)
                solver = cpsat.solve(model, self._run, _WORK * effort)
                if solver is None:
                    break
                if isinstance(solver, Unproved):
                    yield from self._replayed(spare)
                    return
                chosen = [k for k, variable in enumerate(taken) if solver.boolean_value(variable)]
                if not self._failing(chosen, range(self._problem.n)):
                    yield examined(self._problem.goal, self._rows(chosen))
                    return
            yield None

    def _greedy(self) -> list[int] | None:
        """Adds the order that spoils most cuts until none is left, then drops what it can."""
        chosen: list[int] = []
        items: Iterable[int] = range(self._problem.n)
        while items := self._failing(chosen, items):
            if self._run.budget.stop:
                return None
            unmet = (cut for cut in self._cuts if not any(cut >> k & 1 for k in chosen))
            chosen.append(Counter(k for cut in unmet for k in elements(cut)).most_common(1)[0][0])
        for k in chosen:
            rest = [other for other in chosen if other != k]
            if not self._run.budget.stop and not self._failing(rest, range(self._problem.n)):
                chosen = rest
        return chosen

    def _failing(self, chosen: Iterable[int], items: Iterable[int]) -> list[int]:
        """Those of the items that do not escape with this choice. Their cuts are kept."""
        rows = self._rows(chosen)
        # With no order at all, any distribution is a witness.
        failed = failures(self._problem.goal, rows, items) if rows else [_ANY_CUT]
        for cut in failed:
            demand = self._pool.spoilers(cut.item, dict(zip(*cut.witness, strict=True)))
            self._cuts.setdefault(demand or 0, cut)
        return [cut.item for cut in failed] if rows else list(items)

    def _rows(self, chosen: Iterable[int]) -> list[Order]:
        return [*self._problem.given, *(self._orders[k] for k in chosen)]

    def _replayed(self, spare: int) -> Attempt:
        """The solver found no choice. The checker's own search has to agree, and in time."""
        demands: list[int] = []
        for demand in sorted(self._cuts, key=int.bit_count):
            if all(narrower & ~demand for narrower in demands):
                demands.append(demand)
        work = 0
        for unmet in unmet_demands(demands, spare):
            work += unmet + 10
            if not unmet or work > _MOST_PROOF_WORK or self._run.budget.stop:
                yield Unproved()
                return
        yield Refuted(self._proof(demands))

    def _proof(self, demands: Sequence[int]) -> Json:
        cuts = (self._cuts[demand] for demand in demands)
        listed = [{"item": cut.item + 1, "witness": cut.witness.json("items")} for cut in cuts]
        return {"method": "cuts", "cuts": listed}
