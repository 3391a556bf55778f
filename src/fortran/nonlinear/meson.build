sources += files('systems.f90')
kernel_sources += files('oscillators.f90')
systems_include = include_directories('.')
