"""The stock's path given the parameters, compiled by numba. Its cost is linear in the years.

With x = ln(B/K), h(x) = ln(b + (r/p) b (1 − b^p) − C/K) and b = exp(x):

    x[0] = ln start + η[0],  x[t] = h(x[t−1]) + η[t],  η[t] = ρ η[t−1] + σ √(1 − ρ²) e[t]
    ln I = ln q + ln K + x + creep × years + an error of variance SE² + floor² + τ²

Gauss-Newton steps find the likeliest path, and the normal distribution about it. A path is drawn
from that, and weighed by its exact density over the normal one. So the approximation costs
efficiency where it is poor, but never accuracy.
"""

import math

import numpy as np

from ...basics.arrays import Floats, Indices
from ...basics.compiling import compiled

# A point's columns. Each is a logarithm, but for atanh ρ. LEVEL is the mean x behind the lead
# index, which stands for its q. From TAU on, there is one column an index.
R, K, START, SIGMA, RHO, M, CREEP, LEVEL, TAU = range(9)
_MOST_STEPS = 12
_SETTLED = 0.03
_SCARCE = 0.05  # the share of a stock left, below which the search takes h to be straight


@compiled(fastmath={"contract", "arcp"})
def weigh(
    points: Floats,
    scores: Floats,
    paths: Floats,
    paths_given: bool,
    catch: Floats,
    guide: Floats,
    places: Indices,
    values: Floats,
    last: Floats,
) -> Floats:
    """ln p(data, path | point) − ln q(path | point), for each point.

    It fills in `paths` from the standard normal `scores`, or else the scores from the paths. A
    path is x by year, and then the level behind each other q. The rest are as `Problem` has them.
    """
    years, size, count = guide.shape[1], paths.shape[1], places.shape[1]
    others = size - years
    weights = np.full(len(points), -np.inf)
    mode, step, pivot = np.zeros(size), np.zeros(size), np.zeros(size)
    near, far = np.zeros(years + 2), np.zeros(years + 2)  # the factor's two lower diagonals
    border = np.zeros((others, size))  # its rows for the other levels
    target, precision = np.zeros(count), np.zeros(count)
    for at in range(len(points)):
        point, path, score = points[at], paths[at], scores[at]
        r, over_k, p = math.exp(point[R]), math.exp(-point[K]), math.exp(point[M]) - 1
        rho, opening = math.tanh(point[RHO]), math.exp(-2 * point[SIGMA])
        later = opening / (1 - rho * rho)
        density = 0.5 * (math.log(opening) + (years - 1) * math.log(later))
        index, variance, product = -1, 0.0, 1.0
        for i in range(count):
            if places[1, i] != index:
                index = places[1, i]
                variance = math.exp(2 * point[TAU + index])
            precision[i] = 1 / (values[1, i] + variance)
            target[i] = values[0, i] - point[CREEP] * values[2, i]
            target[i] += point[LEVEL] if places[2, i] < 0 else 0.0
            product *= precision[i]
            if i % 16 == 15 or i == count - 1:
                density, product = density + 0.5 * math.log(product), 1.0
        for t in range(years):
            seen = guide[0, t] - point[CREEP] * guide[1, t] + point[LEVEL]
            mode[t] = guide[2, t] * seen + (1 - guide[2, t]) * point[START]
        for t in range(years, size):
            mode[t] = point[LEVEL]

        for _ in range(_MOST_STEPS):
            # The normal equations: their matrix in pivot, near, far and border, and their right
            # side in step.
            for t in range(size):
                pivot[t] = step[t] = 0.0
                for j in range(others):
                    border[j, t] = 0.0
            eta, slope = mode[0] - point[START], 0.0
            pivot[0], step[0] = opening, -opening * eta
            for t in range(1, years):
                level = math.exp(mode[t - 1])
                room = _room(mode[t - 1], level, p)
                left = level * (1 + r * room) - catch[t - 1] * over_k
                held = max(left, _SCARCE * level)
                deviation = mode[t] - math.log(held) - (left - held) / held
                back = rho * slope
                slope = level * (1 + r * (room * (1 + p) - 1)) / held
                miss, across = later * (deviation - rho * eta), -slope - rho
                pivot[t] += later
                pivot[t - 1] += later * across * across
                step[t] -= miss
                step[t - 1] -= miss * across
                near[t], far[t], eta = later * across, later * back, deviation
                if t > 1:
                    pivot[t - 2] += later * back * back
                    near[t - 1] += later * back * across
                    step[t - 2] -= miss * back
            for i in range(count):
                t, j, late = places[0, i], places[2, i], values[3, i]
                after = min(t + 1, years - 1)
                miss = target[i] - (1 - late) * mode[t] - late * mode[after]
                miss = precision[i] * (miss + mode[years + j] if j >= 0 else miss)
                pivot[t] += precision[i] * (1 - late) ** 2
                step[t] += miss * (1 - late)
                if late:
                    pivot[after] += precision[i] * late * late
                    near[after] += precision[i] * late * (1 - late)
                    step[after] += miss * late
                if j >= 0:
                    border[j, t] -= precision[i] * (1 - late)
                    border[j, after] -= precision[i] * late
                    pivot[years + j] += precision[i]
                    step[years + j] -= miss
            pivot[len(catch) - 1] += last[1]
            step[len(catch) - 1] += last[1] * (last[0] - mode[len(catch) - 1])
            _solve(pivot, near, far, border, step)
            longest = 0.0
            for t in range(size):
                longest = max(longest, abs(step[t]))
            for t in range(size):
                mode[t] += step[t] / max(longest, 1.0)
            if not longest > _SETTLED:
                break

        # path = mode + L⁻ᵀ D^(−1/2) scores, where the matrix is L D Lᵀ.
        product = 1.0
        for t in range(size - 1, -1, -1):
            pull, root = _pull(t, near, far, border, step), math.sqrt(pivot[t])
            if paths_given:
                step[t] = path[t] - mode[t]
                score[t] = (step[t] + pull) * root
            else:
                step[t] = score[t] / root - pull
                path[t] = mode[t] + step[t]
            density += 0.5 * score[t] ** 2
            product *= root
            if t % 16 == 0:
                density, product = density - math.log(product), 1.0

        eta = path[0] - point[START]
        misfit = opening * eta * eta + last[1] * (path[len(catch) - 1] - last[0]) ** 2
        for t in range(len(catch)):
            level = math.exp(path[t])
            left = level * (1 + r * _room(path[t], level, p)) - catch[t] * over_k
            if not left > 0:  # the catch was taken, so the stock was there to take it from
                misfit = np.inf
                break
            if t + 1 < years:
                deviation = path[t + 1] - math.log(left)
                misfit += later * (deviation - rho * eta) ** 2
                eta = deviation
        for i in range(count):
            t, j, late = places[0, i], places[2, i], values[3, i]
            miss = target[i] - (1 - late) * path[t] - late * path[min(t + 1, years - 1)]
            misfit += precision[i] * (miss + path[years + j] if j >= 0 else miss) ** 2
        if math.isfinite(density - misfit):
            weights[at] = density - 0.5 * misfit
    return weights


@compiled(fastmath={"contract", "arcp"})
def _room(log_level: float, level: float, p: float) -> float:
    """`production.growth_per_biomass`, sparing Fox and Schaefer an exponential."""
    if p == 0:
        return -log_level
    return 1 - level if p == 1 else math.expm1(p * log_level) / -p


@compiled(fastmath={"contract", "arcp"})
def _solve(pivot: Floats, near: Floats, far: Floats, border: Floats, step: Floats) -> None:
    """Factors the matrix in place as L D Lᵀ, and puts the solution in place of the right side."""
    others, size = border.shape
    years = size - others
    for t in range(1, years):
        if t > 1:
            near[t] -= far[t] * near[t - 1]
            pivot[t] -= far[t] * far[t] / pivot[t - 2]
            far[t] /= pivot[t - 2]
            step[t] -= far[t] * step[t - 2]
        pivot[t] -= near[t] * near[t] / pivot[t - 1]
        near[t] /= pivot[t - 1]
        step[t] -= near[t] * step[t - 1]
    for j in range(others):
        row = border[j]
        for t in range(1, years):
            row[t] -= near[t] * row[t - 1] + (far[t] * row[t - 2] if t > 1 else 0.0)
        for i in range(j):
            for t in range(years + i):
                row[years + i] -= border[i, t] * row[t]
        for t in range(years + j):
            pivot[years + j] -= row[t] * row[t] / pivot[t]
            row[t] /= pivot[t]
            step[years + j] -= row[t] * step[t]
    for t in range(size - 1, -1, -1):
        step[t] = step[t] / pivot[t] - _pull(t, near, far, border, step)


@compiled(fastmath={"contract", "arcp"}, inline="always")
def _pull(t: int, near: Floats, far: Floats, border: Floats, vector: Floats) -> float:
    """Row t of Lᵀ × vector, without its diagonal."""
    others, size = border.shape
    years, total = size - others, 0.0
    if t + 1 < years:
        total += near[t + 1] * vector[t + 1]
    if t + 2 < years:
        total += far[t + 2] * vector[t + 2]
    for j in range(max(t + 1 - years, 0), others):
        total += border[j, t] * vector[years + j]
    return total
