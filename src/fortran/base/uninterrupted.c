/* Fortran and C hosts keep their own handling of signals. Python's extension modules define this
   function themselves, in src/cython/interrupts.c, so the linker leaves this file out of them. */
int dlg_inner_interrupted(void) { return 0; }
