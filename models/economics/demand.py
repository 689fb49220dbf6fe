"""How the price answers the catch (Buckworth et al. 2014, section 6.2.2)."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats
from ..basics.tables import Columns, numbers_in
from ..errors import InputError


@dataclass(frozen=True)
class PriceFit:
    flexibility: float
    error: float  # its standard error
    r_squared: float
    adjusted: float  # 1 − (1 − R²)(n − 1) / (n − k)
    durbin_watson: float  # Σ (e[t] − e[t−1])² / Σ e²: near 2 where errors do not run on
    fitted: Floats  # each year's price


@dataclass(frozen=True)
class Demand:
    catch: Floats
    revenue: Floats  # in the last year's money
    later: Flags  # the years since the market changed
    foreign_price: Floats | None  # the buyer's price level, in our money

    @classmethod
    def of(cls, table: Columns, early_years: int) -> "Demand":
        catch, value, cpi = (numbers_in(table, "prices", n) for n in ("catch", "value", "cpi"))
        if not 0 <= early_years <= len(catch) - 4 or not (catch * value * cpi).all():
            raise InputError("The prices table needs four or more later years, and no 0. Add them.")
        foreign = None
        if "buyer_cpi" in table:
            foreign = numbers_in(table, "prices", "buyer_cpi") / numbers_in(
                table, "prices", "exchange_rate"
            )
        return cls(catch, value * cpi[-1] / cpi, np.arange(len(catch)) >= early_years, foreign)

    def flexibility(self, with_exchange_rate: bool = False) -> tuple[float, float]:
        """α and its standard error."""
        fit = self.fit(with_exchange_rate)
        return fit.flexibility, fit.error

    def fit(self, with_exchange_rate: bool = False) -> PriceFit:
        """ln price = a + α ln catch + b × later [+ c ln foreign], by least squares."""
        columns = [np.log(self.catch), np.ones(len(self.catch))]
        columns += [] if self.later.all() else [self.later]
        if with_exchange_rate and self.foreign_price is not None:
            columns.append(np.log(self.foreign_price))
        design, log_price = np.column_stack(columns), np.log(self.revenue / self.catch)
        solver = np.linalg.pinv(design)
        errors = log_price - design @ solver @ log_price
        variance = errors @ errors / max(len(errors) - len(columns), 1)
        spread = max(float(log_price.var(ddof=1)), 1e-300)
        unexplained = max(errors @ errors, 1e-300)
        return PriceFit(
            flexibility=float(solver[0] @ log_price),
            error=float(np.sqrt(variance * solver[0] @ solver[0])),
            r_squared=1 - unexplained / (spread * (len(errors) - 1)),
            adjusted=1 - variance / spread,
            durbin_watson=float((np.diff(errors) ** 2).sum() / unexplained),
            fitted=np.exp(log_price - errors),
        )

    def level(self, flexibility: float) -> float:
        """A in price = A catch^flexibility, by least squares on the later years' revenue."""
        shape = self.catch[self.later] ** (1 + flexibility)
        return float(shape @ self.revenue[self.later] / (shape @ shape))
