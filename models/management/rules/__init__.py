"""Harvest control rules: each turns what has been observed into a limit."""

from . import of_caps, on_index, on_lengths, on_stock

RULES = {
    "ramp": of_caps.RAMP,
    "table": of_caps.TABLE,
    "hockey-stick": on_stock.HOCKEY_STICK,
    "40-10": on_stock.FORTY_TEN,
    "ices-msy": on_stock.ICES_MSY,
    "tier-4": on_index.TIER_4,
    "rfb": on_index.RFB,
    "chr": on_index.CHR,
    "plateau": on_index.PLATEAU,
    "index-target": on_index.INDEX_TARGET,
    "index-slope": on_index.INDEX_SLOPE,
    "spr": on_lengths.SPR,
}
RULE_OF_LEVER = {lever: name for name, rule in RULES.items() for lever in rule.levers}
