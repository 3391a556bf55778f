from .maximum import exposure_maximum as exposure_maximum
from .peaks import System as System
from .result import ExposureMaximum as ExposureMaximum
from .systems import Duffing as Duffing
from .systems import ImpactOscillator as ImpactOscillator
from .systems import Spar as Spar
