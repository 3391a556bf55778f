from .contents import Contents as Contents
from .contents import describe as describe
from .qtfs.read import read_qtf as read_qtf
from .raos.read import read_rao as read_rao
from .seas.elevation import read_elevation as read_elevation
from .seas.scatter import read_scatter as read_scatter
from .seas.spectrum import read_spectrum as read_spectrum
from .states.read import read_sea_states as read_sea_states
