"""With TRYNET_SEED set, every generator that NumPy makes from a seed gives other numbers.

That reaches the simulated data, the samplers and the futures alike, so no test has to ask for it.
tests/conftest.py runs this file, and puts it where each server and job runs it as it starts.
"""

import contextlib
import os

with contextlib.suppress(ImportError):  # a Python that is not the tests' own, as uv's builder
    import numpy as np

    usual, other = np.random.default_rng, int(os.environ["TRYNET_SEED"])

    def default_rng(seed=None):
        if isinstance(seed, int | np.integer | list | tuple):
            seed = np.random.SeedSequence(seed, spawn_key=[other])
        return usual(seed)

    np.random.default_rng = default_rng
