"""One season's deaths, in plain NumPy."""

import numpy as np

from ...basics.arrays import Floats


def season(
    numbers: Floats, m: Floats, f: Floats, effort: Floats, weights: Floats, survivors: Floats | None
) -> Floats:
    """Baranov's equation. A cell is one age of one group.

    With Z = M + Σ effort × F over the fleets, N e^−Z survive, and the season's mean number is
    N (1 − e^−Z) / Z. This gives `weights` @ that mean, and fills in any `survivors`.

    `numbers` are (cells, futures), `m` is (cells,), `f` is (fleets, cells), `effort` is
    (fleets, futures or 1) and `weights` are (sums, cells).
    """
    z = np.maximum(m[:, None] + f.T @ effort, 1e-300)
    dying = -np.expm1(-z)
    if survivors is not None:
        np.multiply(numbers, 1 - dying, out=survivors)
    if effort.shape[1] == 1:  # the same sums, with no array as large as the numbers
        return np.asarray((weights * (dying / z).T) @ numbers)
    return np.asarray(weights @ (numbers * dying / z))
