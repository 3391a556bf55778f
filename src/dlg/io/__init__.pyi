from .raos.read import read_rao as read_rao
