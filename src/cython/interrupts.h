/* Whether the core should stop, because a signal's handler has raised an exception. */
int dlg_inner_interrupted(void);
/* Raise the exception that stopped the core's last call, if there was one. Needs the GIL. */
int raise_if_interrupted(void);
