"""Retakes the docs' screenshots: `uv run python -m scripts.screenshots`."""

from tests import harness
from tests.simulated import saved_quota_fishery

SHOTS = {
    "explore": "/explore?fishery=tiger-prawn",
    "quota": "/explore?fishery={quota}&catch_cap=-15%25",
    "timeline": "/explore?fishery=tiger-prawn&preset=status-quo&effort_cap=2000:8870,2003:12675",
    "rule": "/explore?fishery=tiger-prawn&preset=status-quo&rule=table&rule_table=10:0,40:100",
    "regions": "/explore?fishery=king-prawn&preset=procedure-6",
    "species": "/explore?fishery=pilbara",
    "compare": "/compare?fishery=tiger-prawn",
    "boat": "/boat?fishery=tiger-prawn&pin=rebuild;name=Rebuild&pin=harvest-rule;name=A+rule",
    "advice": "/advice?fishery=groundfish&preset=forty-ten&data_lag_years=2",
    "stock": "/stock?fishery=tiger-prawn",
    "season": "/season?fishery=banana-prawn&preset=mey-trigger&replay=2010&upto=4",
    "economics": "/economics?fishery=king-prawn",
}

if __name__ == "__main__":
    with (
        saved_quota_fishery() as (quota, environment),
        harness.serving(**environment) as server,
        harness.chromium() as browser,
    ):
        for name, address in SHOTS.items():
            size = harness.PHONE if name == "boat" else harness.DESKTOP
            user = harness.Visitor(browser, server.address, size).open(address.format(quota=quota))
            if name == "quota":  # it is fitted first
                user.page.locator(".headline").wait_for(timeout=120_000)
                user.settled("catch_cap=")
            if name == "compare":
                user.page.locator(".stress").wait_for()
            if name == "timeline":
                user.unfold("Year by year")
                user.page.locator(".timeline .shocks").scroll_into_view_if_needed()
            if name == "rule":
                user.unfold("Harvest rule")
                user.page.locator(".rule .points").scroll_into_view_if_needed()
            user.page.screenshot(path=harness.ROOT / "docs" / "images" / f"{name}.png")
            user.context.close()
