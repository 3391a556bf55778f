from .figures import characteristic_functions as characteristic_functions
from .figures import extreme_density as extreme_density
from .figures import overview as overview
from .figures import phase_parameters as phase_parameters
from .figures import spectra as spectra
from .figures import time_series as time_series
from .polar import sigma_polar as sigma_polar
from .style import save_figure as save_figure
