"""Forecasts from users' rainfall files, and the simulated example as such files."""

from collections.abc import Sequence
from functools import cache

from models.analyses.rainfall.forecast import Choices, Forecast, forecast
from models.analyses.rainfall.simulated import simulated
from models.assessments.evidence import Progress, unwatched

from .. import jobs
from ..reading import File
from ..reading.rainfall import read_rainfall


def from_files(files: Sequence[File], choices: Choices, progress: Progress = unwatched) -> Forecast:
    progress(0, "Reading the files")
    return forecast(*read_rainfall(files), choices, progress)


def in_background(files: Sequence[File], choices: Choices) -> jobs.Job:
    contents = [file.digest for file in files]
    return jobs.submit(("rain", contents, choices), from_files, files, choices)


def are_simulated(files: Sequence[File]) -> bool:
    """Any of the example's files, which may have been downloaded and given back."""
    return not {file.digest for file in files}.isdisjoint(e.digest for e in example_files())


@cache
def example_files() -> tuple[File, ...]:
    """The rain is laid out as SILO's is."""
    example, files = simulated(), []
    for basin, rain in example.rain.items():
        lines = (
            f"0,{day},{mm},0,{'simulated' * (not n)}" for n, (day, mm) in enumerate(rain.items())
        )
        text = "\n".join(["station,YYYY-MM-DD,daily_rain,daily_rain_source,metadata", *lines])
        files.append(File(f"{basin}.csv", text.encode()))
    rows = [
        f"{year},{region},{catch:.1f},{effort:.0f},{';'.join(record.basins)}"
        for region, record in example.catches.items()
        for year, catch, effort in zip(record.years, record.catch, record.effort, strict=True)
    ]
    catches = "\n".join(["year,region,catch,effort,basins", *rows])
    return (*files, File("Simulated catches.csv", catches.encode()))
