"""What the real stocks taught.

`python -m validation.report real_stocks` writes this file. The stocks are from the RAM Legacy
Stock Assessment Database (Ricard, Minto, Jensen and Baum 2012).
"""

from typing import Any

# fmt: off
STOCKS = 166
# The fields of `state_space.priors.Defaults`.
PRIORS: dict[str, Any] = (
{'harvest_rate': {'': (0.103, 0.872),
                  'prawn': (0.474, 0.4),
                  'invertebrate': (0.105, 0.619),
                  'forage fish': (0.117, 0.619),
                  'gadid': (0.106, 0.619),
                  'flatfish': (0.112, 0.619),
                  'rockfish': (0.0488, 0.619),
                  'tuna or billfish': (0.0826, 0.619),
                  'shark or ray': (0.0839, 0.619),
                  'other': (0.0555, 0.619)},
 'process_error': {'': (0.111, 0.708),
                   'prawn': (0.161, 0.571),
                   'invertebrate': (0.161, 0.571),
                   'forage fish': (0.194, 0.571),
                   'gadid': (0.152, 0.571),
                   'flatfish': (0.117, 0.571),
                   'rockfish': (0.0502, 0.571),
                   'tuna or billfish': (0.0923, 0.571),
                   'shark or ray': (0.0871, 0.571),
                   'other': (0.0733, 0.571)},
 'msy': (0.554, 0.692),
 'start': (0.733, 0.547, 0.7),
 'persistence': (0.342, 0.53)}
)
# The fields of `state_space.outlook.Calibration`, by shape.
CALIBRATIONS = (
{'fox': (-0.173, 0.693, 0.771, 0.228),
 'pella': (-0.098, 0.718, 0.761, 0.244),
 'schaefer': (0.015, 0.758, 0.92, 0.254)}
)
# How often the outlook's 80% range, or maximum likelihood's 95% range, held the agency's figure.
HELD = {'fox': 0.8, 'schaefer': 0.83, 'pella': 0.81, 'likelihood': 0.4}
