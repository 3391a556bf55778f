"""Design waves as input files for other solvers."""

from dlg.io.export.run import FORMATS, Export, export

__all__ = ["FORMATS", "Export", "export"]
