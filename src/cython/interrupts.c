/* Lets Python's signal handlers run during a long call of the core, which polls this. */
#include <Python.h>
#include <time.h>

#include "interrupts.h"

static _Thread_local PyObject *type, *value, *traceback;
static _Thread_local long long last_tick;

static int python_objects(void) {
    if (PyErr_CheckSignals() < 0) return 1;
    PyObject *module = PyImport_ImportModule("dlg._interrupts");
    PyObject *result = module ? PyObject_CallMethod(module, "check", NULL) : NULL;
    Py_XDECREF(module);
    Py_XDECREF(result);
    return result == NULL;
}

int dlg_inner_interrupted(void) {
    struct timespec now;
    if (type) return 1;
    /* Ten times a second, since another thread may be slow to hand over the GIL. */
    timespec_get(&now, TIME_UTC);
    long long tick = 10LL * now.tv_sec + now.tv_nsec / 100000000;
    if (tick == last_tick) return 0;
    last_tick = tick;
    PyGILState_STATE state = PyGILState_Ensure();
    if (python_objects()) PyErr_Fetch(&type, &value, &traceback);
    PyGILState_Release(state);
    return type != NULL;
}

int raise_if_interrupted(void) {
    if (!type) return 0;
    PyErr_Restore(type, value, traceback);
    type = NULL;
    return -1;
}
