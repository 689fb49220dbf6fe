"""The first release kept these modules directly in services/. Those names still import them."""

from models.basics import moved

_NOW_IN = {
    "commands": "command_options opening tag_records",
    "jobs": "health",
    "results": "adoption fit_records long_work records reference_records runs strategy_records",
    "server": "access cache load logs settings shared_redis short_links tuning version",
    "sources": "calibration calibration_example drafts logbooks many_stocks periodic "
    "rain_forecasts saving surveys tag_copies tags",
    "storage": "calibration_folders divisions fields fisheries folders store uploads versions",
}
NEW_NAMES = {
    module: f"{folder}.{module}"
    for folder, modules in _NOW_IN.items()
    for module in modules.split()
}


def keep_importable() -> None:
    moved.keep_importable(str(__package__), NEW_NAMES)
