"""The objectives, each as a merit to raise and a rent on every place inside a block."""

from dataclasses import dataclass

from mcf_xl.forming.problem import Problem
from mcf_xl.model.shop import Floats


@dataclass(frozen=True)
class Objective:
    total: float  # the weight of all entries
    rent: float | None  # None for efficacy, whose rent follows the best merit so far
    prize: float = 0.0  # for a layout with no move at all

    @classmethod
    def named(cls, name: str, problem: Problem, keep_groups: bool = False) -> "Objective":
        """With `keep_groups`, no saving in voids is worth the first move."""
        total = float(problem.entry_weight.sum())
        if name == "efficacy":
            return cls(total, None)
        if name == "moves":  # all the voids together weigh less than one move
            return cls(total, 0.5 / (problem.part_weight.sum() * problem.n_machines))
        if name == "contrast":
            return cls(total, problem.density)
        # The same as the fewest moves + voids * rent / (1 - rent).
        return cls(total, problem.density / 2, prize=4 * total * keep_groups)

    def merit(self, inside: Floats, area: Floats) -> Floats:
        if self.rent is None:
            return inside / (self.total + area - inside)
        return inside - self.rent * area + self.prize * (inside >= self.total)

    def rent_to_beat(self, merit: float) -> float:
        """A layout beats efficacy e if it gains at a rent of e / (1 + e) (Dinkelbach 1967)."""
        return merit / (1 + merit) if self.rent is None else self.rent
