"""The dashboard with every answer remembered, so that a repeated move costs the server nothing."""

import sys
from functools import cache

import cli
from pages import scenario_page

scenario_page.respond = cache(scenario_page.respond)
cli.main(["serve", *sys.argv[1:]])
