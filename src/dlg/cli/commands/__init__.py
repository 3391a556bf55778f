"""One module for each command, found by its name.

A module holds a function called ``command``, or a list ``SUBCOMMANDS`` of functions under the
module's docstring. Each docstring is the help, and ends with an example. ``dlg --help`` imports
every module here, so NumPy and the rest of dlg are imported inside the functions.
"""
