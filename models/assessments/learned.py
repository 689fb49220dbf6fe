"""What the real stocks taught.

`python -m validation.report real_stocks` writes this file. The stocks are from the RAM Legacy
Stock Assessment Database (Ricard, Minto, Jensen and Baum 2012).
"""

from typing import Any

# fmt: off
STOCKS = 242
# The fields of `state_space.priors.Defaults`.
PRIORS: dict[str, Any] = (
{'harvest_rate': {'': (0.1, 0.919),
                  'prawn': (0.474, 0.4),
                  'invertebrate': (0.122, 0.665),
                  'forage fish': (0.116, 0.665),
                  'gadid': (0.096, 0.665),
                  'flatfish': (0.113, 0.665),
                  'rockfish': (0.0483, 0.665),
                  'tuna or billfish': (0.0837, 0.665),
                  'shark or ray': (0.0585, 0.665),
                  'other': (0.0595, 0.665)},
 'process_error': {'': (0.111, 0.754),
                   'prawn': (0.183, 0.562),
                   'invertebrate': (0.183, 0.562),
                   'forage fish': (0.217, 0.562),
                   'gadid': (0.159, 0.562),
                   'flatfish': (0.105, 0.562),
                   'rockfish': (0.0479, 0.562),
                   'tuna or billfish': (0.0881, 0.562),
                   'shark or ray': (0.0718, 0.562),
                   'other': (0.0674, 0.562)},
 'msy': (0.595, 0.726),
 'start': (0.718, 0.436, 0.798),
 'persistence': (0.358, 0.559)}
)
# The fields of `state_space.outlook.Calibration`, by shape.
CALIBRATIONS = (
{'fox': (-0.19, 0.73, 0.808, 0.291, 3),
 'pella': (-0.11, 0.754, 0.744, 0.257, 3),
 'schaefer': (0.009, 0.78, 0.883, 0.289, 3)}
)
# How often the outlook's 80% range, or maximum likelihood's 95% range, held the agency's figure,
# for species that the method had not learned from.
HELD = {'fox': 0.83, 'schaefer': 0.83, 'pella': 0.83, 'likelihood': 0.4}
