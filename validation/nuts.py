"""The same posterior from NumPyro's NUTS, written from the equations alone."""

import time
from dataclasses import dataclass

import numpy as np

from models import History
from models.assessments.state_space.assessment import StateSpace
from models.assessments.state_space.options import StateSpaceOptions
from models.assessments.state_space.priors import INDEX_FLOOR
from models.basics.figures import number

from .coverage import WORLDS, simulated

_WARM_UP, _CHAINS = 1000, 2
_WATCHED = ("r", "K", "depletion", "process_error", "persistence")


@dataclass(frozen=True)
class Run:
    figures: dict[str, np.ndarray]
    effective: float  # the least among the parameters
    divergences: int
    # For the best chain to warm up and give 1,000 effective draws, without compiling. One that
    # sticks would otherwise make NUTS look slower than it is.
    seconds: float


def stock(years: int = 50) -> History:
    return simulated(WORLDS[3], seed=1, years=years)[0]


def run(history: History, priors, draws: int) -> Run:
    """A Fox model with one index. The states are sampled directly, as JABBA has them."""
    import jax
    import jax.numpy as jnp
    import numpyro
    from numpyro import distributions as dist
    from numpyro.diagnostics import effective_sample_size
    from numpyro.infer import MCMC, NUTS, init_to_value

    numpyro.enable_x64()
    seen, catch = np.log(history.indices["cpue"]), history.catch
    anywhere = dist.constraints.real
    names = ("r", "K", "start", "process_error", "persistence", "index_error")

    def model():
        drawn = {name: numpyro.sample(name, dist.Normal(*priors[name][:2])) for name in names}
        r, k, sigma = (jnp.exp(drawn[name]) for name in ("r", "K", "process_error"))
        rho = jnp.tanh(drawn["persistence"])
        x = numpyro.sample("x", dist.ImproperUniform(anywhere, (), (len(catch),)))
        log_qk = numpyro.sample("log_qk", dist.ImproperUniform(anywhere, (), ()))
        left = jnp.exp(x) * (1 - r * x) - catch / k
        eta = x - jnp.append(drawn["start"], jnp.log(jnp.maximum(left[:-1], 1e-6)))
        numpyro.sample("first", dist.Normal(0, sigma), obs=eta[0])
        later = dist.Normal(rho * eta[:-1], sigma * jnp.sqrt(1 - rho**2))
        numpyro.sample("later", later, obs=eta[1:])
        error = jnp.hypot(INDEX_FLOOR, jnp.exp(drawn["index_error"]))
        numpyro.sample("index", dist.Normal(log_qk + x, error), obs=seen)

    start = {name: priors[name].centre for name in names}
    start |= {"x": seen - seen.max(), "log_qk": seen.max(), "K": priors["K"].centre + 0.5}
    kernel = NUTS(model, target_accept_prob=0.9, init_strategy=init_to_value(values=start))
    chain = MCMC(kernel, num_warmup=_WARM_UP, num_samples=draws, progress_bar=False)
    samples, steps, divergences, seconds = [], [], 0, []
    for seed in range(_CHAINS):
        chain.warmup(jax.random.key(seed), collect_warmup=True, extra_fields=("num_steps",))
        warming = int(chain.get_extra_fields()["num_steps"].sum())
        began = time.perf_counter()
        chain.run(chain.post_warmup_state.rng_key, extra_fields=("num_steps", "diverging"))
        samples.append(jax.device_get(chain.get_samples()))
        seconds.append(time.perf_counter() - began)
        steps.append((warming, int(chain.get_extra_fields()["num_steps"].sum())))
        divergences += int(chain.get_extra_fields()["diverging"].sum())
    a_step = seconds[-1] / steps[-1][1]  # the last run has nothing to compile
    both = {name: np.array([each[name] for each in samples]) for name in samples[0]}
    both["depletion"] = both["x"][..., -1]
    effective = min(float(effective_sample_size(both[name])) for name in (*names, "depletion"))
    figures = {name: np.exp(both[name]).ravel() for name in _WATCHED}
    figures["persistence"] = np.tanh(both["persistence"]).ravel()
    own = np.nan_to_num(
        [
            min(
                float(effective_sample_size(both[name][at, None])) for name in (*names, "depletion")
            )
            for at in range(_CHAINS)
        ]
    )
    warming, sampling = np.transpose(steps) * a_step
    quickest = (warming + sampling * 1000 / np.maximum(own, 1)).min()
    return Run(figures, effective, divergences, float(quickest))


def against_nuts() -> str:
    fitted = StateSpace(stock(), StateSpaceOptions(draws=5000))
    ours, theirs = fitted.posterior.figures(), run(stock(), fitted.priors, 20_000)

    def cell(draws):
        return "{1} ({0} to {2})".format(*map(number, np.quantile(draws, [0.025, 0.5, 0.975])))

    rows = "\n".join(f"| `{k}` | {cell(theirs.figures[k])} | {cell(ours[k])} |" for k in _WATCHED)
    return f"""## The state-space fit against NUTS

One simulated stock of 50 years, with the default priors, is also fitted by NumPyro's No-U-Turn
sampler. That has {theirs.effective:,.0f} effective draws and {theirs.divergences} divergences. The
figures are medians, with 95% intervals.

| | NUTS | Trynet |
|---|--:|--:|
{rows}
"""
