"""``python -m dlg`` is the ``dlg`` command."""

import sys

from dlg.cli import main

if __name__ == "__main__":
    sys.exit(main())
