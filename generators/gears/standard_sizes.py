"""The sizes of teeth for which tools are stocked."""

import numpy as np

FINE = (0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.7, 0.75, 0.8, 0.9)
SERIES_I = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50)
SERIES_II = (1.125, 1.375, 1.75, 2.25, 2.75, 3.5, 4.5, 5.5, 7, 9, 11, 14, 18, 22, 28, 36, 45)
MODULES = np.array(sorted(FINE + SERIES_I + SERIES_II))
"""The modules of ISO 54, and the usual ones below 1."""

COARSE_PITCHES = (0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18)
PITCHES = np.array([*COARSE_PITCHES, 20, 22, 24, 28, 32, 36, 40, 48, 56, 64, 72, 80, 96, 120])
"""The usual diametral pitches."""
