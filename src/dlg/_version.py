"""The installed version, which meson.build sets."""

from importlib.metadata import version

__version__ = version("design-loads-generator")
