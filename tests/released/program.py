"""The example in the first release's manual."""

from trynet import models

history = models.History(  # simulated
    years=range(2000, 2012),
    catch=[120, 180, 260, 330, 360, 300, 220, 150, 110, 100, 110, 130],
    indices={"cpue": [9.8, 9.5, 8.4, 7.4, 6.0, 4.7, 4.1, 4.0, 4.3, 5.0, 5.4, 6.1]},
)
fit = models.Assessment(history, models.FitOptions(start="unfished")).fit()
print(fit.optimum.figures["msy"], fit.intervals["msy"], fit.reliable)

fishery = models.Fishery(id="example", name="Simulated example", history=history)
model = models.model_for(fishery)
scenario = models.build_scenario(model, settings={"effort_cap": 120})  # % of the last year's
outcome = model.simulate(scenario)
result = models.performance_of(outcome, fishery, scenario)
print(outcome.biomass.shape, result.depletion.median, result.p_below_limit)
print(model.reference_points(scenario).msy)
