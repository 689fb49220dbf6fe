"""How the price answers the catch (Buckworth et al. 2014, section 6.2.2)."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats
from ..basics.tables import Columns, numbers_in
from ..errors import InputError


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
        """α and its standard error, in ln price = a + α ln catch + b × later [+ c ln foreign]."""
        columns = [np.log(self.catch), np.ones(len(self.catch))]
        columns += [] if self.later.all() else [self.later]
        if with_exchange_rate and self.foreign_price is not None:
            columns.append(np.log(self.foreign_price))
        design, log_price = np.column_stack(columns), np.log(self.revenue / self.catch)
        solver = np.linalg.pinv(design)
        errors = log_price - design @ solver @ log_price
        variance = errors @ errors / max(len(errors) - len(columns), 1)
        return float(solver[0] @ log_price), float(np.sqrt(variance * solver[0] @ solver[0]))

    def level(self, flexibility: float) -> float:
        """A in price = A catch^flexibility, by least squares on the later years' revenue."""
        shape = self.catch[self.later] ** (1 + flexibility)
        return float(shape @ self.revenue[self.later] / (shape @ shape))
