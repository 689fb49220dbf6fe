"""What each fleet of a mixed fishery has caught of each stock, and with what effort."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .basics.arrays import Floats, Indices, over
from .basics.tables import Columns, numbers_in
from .errors import InputError
from .history import History, Part, check_years

TABLE = "fleets"  # its name among a fishery's tables
MOST_STOCKS, MOST_FLEETS = 30, 60
_RECENT_YEARS = 3


def check_counts(stocks: int, fleets: int) -> None:
    for count, most, what in ((stocks, MOST_STOCKS, "stocks"), (fleets, MOST_FLEETS, "fleets")):
        if count > most:
            raise InputError(f"There are {count:,} {what}, and the limit is {most}. Join some.")


@dataclass(frozen=True, eq=False)
class FleetRecord:
    """Arrays are (years, stocks, fleets). A catch is all that died, landed or not."""

    years: Indices
    stocks: tuple[str, ...]
    fleets: tuple[str, ...]
    catch: Floats
    effort: Floats  # (years, fleets)
    landings: Floats  # NaN where it is not given, as are the rest
    quota: Floats  # the fleet's own, for the year after the last
    price: Floats  # of a unit of catch
    index: Floats  # (years, stocks): a survey's

    @classmethod
    def in_table(cls, table: Columns) -> "FleetRecord":
        if missing := {"stock", "fleet"} - table.keys():
            raise InputError(f"The {TABLE} table has no column '{min(missing)}'. Add it.")
        stock, fleet = (
            [f"{cell:g}" if isinstance(cell, float) else cell or "" for cell in table[name]]
            for name in ("stock", "fleet")
        )
        stocks, fleets = tuple(dict.fromkeys(stock)), tuple(dict.fromkeys(fleet))
        check_counts(len(stocks), len(fleets))
        if "" in stocks + fleets:
            raise InputError(f"A row of the {TABLE} table names no stock or no fleet. Name both.")
        dates = numbers_in(table, TABLE, "year").astype(np.intp)
        years, rows = np.unique(dates, return_inverse=True)
        check_years(years)
        places = (rows, [*map(stocks.index, stock)], [*map(fleets.index, fleet)])
        shape = (len(years), len(stocks), len(fleets))
        cells, first = np.unique(np.ravel_multi_index(places, shape), return_index=True)
        if len(cells) < len(rows):
            at = np.setdiff1d(np.arange(len(rows)), first)[0]
            raise InputError(
                f"The {TABLE} table has {stock[at]} twice for {fleet[at]} in {years[rows[at]]}. "
                "Keep one row for each year, stock and fleet."
            )

        def grid(name: str, is_needed: bool = False) -> Floats:
            values = np.full(shape, np.nan)
            if is_needed or name in table:
                values[places] = numbers_in(table, TABLE, name, gaps=name != "catch")
            return values

        record = cls(
            years,
            stocks,
            fleets,
            catch=np.nan_to_num(grid("catch", True)),
            effort=np.fmax.reduce(grid("effort", True), axis=1),
            landings=grid("landings"),
            quota=grid("quota"),
            price=grid("price"),
            index=np.fmax.reduce(grid("index"), axis=2),
        )
        record._check()
        return record

    def _check(self) -> None:
        for year, stock, fleet in np.argwhere(self.landings > self.catch * (1 + 1e-6)):
            raise InputError(
                f"{self.fleets[fleet]} landed more {self.stocks[stock]} than it caught in "
                f"{self.years[year]}. Give the catch as landings and discards together."
            )
        for fleet in np.flatnonzero(self.is_fishing & ~(self.effort[-1] > 0)):
            raise InputError(
                f"{self.fleets[fleet]} has a catch but no effort in {self.years[-1]}. Give its "
                "effort, in any unit, or join it to another fleet."
            )
        if not self.is_fishing.any():
            raise InputError(f"No fleet caught anything in {self.years[-1]}. Remove that year.")

    @property
    def is_fishing(self) -> np.ndarray:
        """By fleet, in the last year. Only those that are, are projected."""
        return np.asarray(self.catch[-1].any(axis=0))

    @property
    def fishing_fleets(self) -> list[str]:
        return [name for name, flag in zip(self.fleets, self.is_fishing, strict=True) if flag]

    @cached_property
    def history(self) -> History:
        """Of all the stocks together."""
        catch, effort = self.catch.sum(axis=1), self._known_effort
        parts = tuple(
            Part("", self.fleets[at], catch[:, at], effort[:, at])
            for at in np.flatnonzero(self.is_fishing)
        )
        return History(self.years, catch.sum(axis=1), effort.sum(axis=1), parts=parts)

    @property
    def _known_effort(self) -> Floats:
        """It is NaN only for a fleet that caught something."""
        return np.where(self.catch.any(axis=1), self.effort, np.nan_to_num(self.effort))

    def effort_on(self, stock: int) -> Floats:
        """By year: Σ each fleet's effort × its mean catch rate of the stock, over the highest."""
        effort, catch = self._known_effort, self.catch[:, stock]
        rates = over((catch * (effort > 0)).sum(axis=0), np.nansum(effort, axis=0))
        weighted = np.where(rates > 0, effort, 0) @ over(rates, rates.max(keepdims=True))
        return np.asarray(weighted)

    def history_of(self, stock: int) -> History:
        """From the first year in which it was caught."""
        catch, index = self.catch[:, stock].sum(axis=1), self.index[:, stock]
        known = slice(int((catch > 0).argmax()), None)
        surveyed = {"survey": index[known]} if np.isfinite(index[known]).any() else {}
        effort = self.effort_on(stock)[known]
        return History(self.years[known], catch[known], effort, surveyed, surveys=tuple(surveyed))

    @cached_property
    def fishing_shares(self) -> Floats:
        """(stocks, fishing fleets): each one's share of the stock's catch, at today's effort.

        Its catchability is Σ catch / Σ (effort × the stock's catch rate), over three years.
        """
        recent, shares = slice(-_RECENT_YEARS, None), []
        for stock in range(len(self.stocks)):
            catch = self.catch[recent, stock]
            rate = over(catch.sum(axis=1), self.effort_on(stock)[recent])
            tried = np.nan_to_num(self.effort[recent]) * rate[:, None]
            taken = over((catch * (tried > 0)).sum(axis=0), tried.sum(axis=0)) * self.effort[-1]
            taken = taken[self.is_fishing] * catch[-1].any()
            shares.append(over(taken, taken.sum(keepdims=True)))
        return np.array(shares)

    @property
    def quotas(self) -> Floats:
        """By stock: the fleets' together, or NaN."""
        last = self.quota[-1]
        return np.where(np.isfinite(last).any(axis=1), np.nansum(last, axis=1), np.nan)

    @property
    def quota_shares(self) -> Floats:
        """(stocks, fishing fleets): of the stated quotas, or else of the catch."""
        last, total = self.quota[-1][:, self.is_fishing], self.quotas[:, None]
        return np.where(total > 0, over(np.nan_to_num(last), total), self.fishing_shares)

    @property
    def landed(self) -> Floats:
        """(stocks, fishing fleets): the share of the catch, in the last three years, or NaN."""
        landings, catch = self.landings[-_RECENT_YEARS:], self.catch[-_RECENT_YEARS:]
        known = (catch * np.isfinite(landings)).sum(axis=0)
        return np.minimum(over(np.nansum(landings, axis=0), known, np.nan), 1)[:, self.is_fishing]

    @property
    def prices(self) -> Floats:
        """(stocks, fishing fleets): the newest; or else the stock's mean of those; or NaN."""
        prices = np.full(self.price.shape[1:], np.nan)
        for year in self.price:
            prices = np.where(np.isfinite(year), year, prices)
        mean = over(np.nansum(prices, axis=1), np.isfinite(prices).sum(axis=1), np.nan)
        return np.where(np.isfinite(prices), prices, mean[:, None])[:, self.is_fishing]
