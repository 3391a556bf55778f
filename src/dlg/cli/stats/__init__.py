"""The parts of ``dlg stats``: its options, and its report on a storm, a record or a lifetime."""
