"""Hamiltonian Monte Carlo (Neal 2011), with the Fisher information as its mass."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Flags, Floats

Misfit = Callable[[Floats], tuple[float, Floats]]
_ACCEPTANCE = 0.85
_LEG = (2.0, 6.0)  # a normal draw forgets its start after π/2, and a long ridge takes longer
_LEGS = 2  # in a path
_MOST_STEPS = 40  # in a leg
_DIVERGED = 1000  # an error in energy


class Draw(NamedTuple):
    point: Floats
    chance: float  # that its path was accepted
    diverged: bool = False


class Chain:
    """`root` turns standard normal noise into about the posterior's shape."""

    def __init__(
        self, misfit: Misfit, point: Floats, root: Floats, random: np.random.Generator
    ) -> None:
        self._misfit, self._random = misfit, random
        self.point, self.root, self.step = point, root, 0.2
        self.height, self.gradient = misfit(point)

    def move(self, legs: int = 1) -> list[Draw]:
        """One path of leapfrog steps, with a draw from the end of each leg.

        Each end is accepted or refused against the path's start, which makes it a draw from the
        posterior (Nishimura and Dunson 2020). The chain goes on from the last. Steps vary in size,
        so that some paths can enter where the posterior narrows.
        """
        step = self.step * self._random.uniform(0.5, 1.2)
        point, gradient, draws = self.point, self.gradient, list[Draw]()
        momentum = self._random.standard_normal(len(point))
        energy = self.height + momentum @ momentum / 2
        for _ in range(legs):
            for _ in range(min(int(np.ceil(self._random.uniform(*_LEG) / step)), _MOST_STEPS)):
                momentum = momentum - step / 2 * gradient @ self.root
                point = point + step * self.root @ momentum
                height, gradient = self._misfit(point)
                momentum = momentum - step / 2 * gradient @ self.root
                if not (error := height + momentum @ momentum / 2 - energy) < _DIVERGED:
                    return draws + [Draw(self.point, 0.0, True)] * (legs - len(draws))
            chance = float(np.exp(-max(float(error), 0)))
            draws.append(Draw(point if self._random.random() < chance else self.point, chance))
        if draws[-1].point is point:
            self.point, self.height, self.gradient = point, height, gradient
        return draws

    def warm_up(self, moves: int, tick: Callable[[], None]) -> tuple[Floats, Floats]:
        """Tunes the step by Robbins and Monro's rule. It gives the points, and their gradients."""
        steps, points, gradients = [], [], []
        for done in range(moves):
            chance = self.move()[0].chance
            self.step *= float(np.exp((chance - _ACCEPTANCE) * 2 / (done + 4) ** 0.6))
            steps.append(self.step)
            points.append(self.point)
            gradients.append(self.gradient)
            tick()
        self.step = float(np.exp(np.log(steps[moves // 2 :]).mean()))
        return np.array(points), np.array(gradients)

    def sample(self, count: int, tick: Callable[[], None]) -> tuple[Floats, Flags]:
        draws: list[Draw] = []
        while len(draws) < count:
            for draw in self.move(min(_LEGS, count - len(draws))):
                draws.append(draw)
                tick()
        points, _, diverged = map(np.array, zip(*draws, strict=True))
        return points, diverged


def reshaped(root: Floats, points: Floats, gradients: Floats) -> Floats:
    """A root that suits the warm-up's draws: the geometric mean of what they and their gradients
    say of the covariance, Σ G Σ = C (Seyboldt and others' rule), each drawn towards the old root.
    """

    def spread(rows: Floats) -> Floats:
        rows, pull = rows - rows.mean(axis=0), len(root) / 4
        return np.asarray((rows.T @ rows + pull * np.eye(len(root))) / (len(rows) + pull))

    def power(matrix: Floats, exponent: float) -> Floats:
        sizes, axes = np.linalg.eigh(matrix)
        return np.asarray(axes * sizes**exponent @ axes.T)

    wide, steep = spread(points @ np.linalg.inv(root).T), spread(gradients @ root)
    half = power(steep, 0.5)
    return np.asarray(root @ power(steep, -0.5) @ power(half @ wide @ half, 0.25))
