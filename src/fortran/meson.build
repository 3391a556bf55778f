fc = meson.get_compiler('fortran')
openmp = dependency('openmp', language: 'fortran')

# The random generator needs integers that wrap. Never add -ffast-math: it turns on
# flush-to-zero for the whole host process.
fortran_args = fc.get_supported_arguments('-fwrapv', '-fno-trapping-math')
if fc.get_id() == 'gcc'
  fortran_args += ['-std=f2018', '-fimplicit-none']
endif

sources = files(
  'base/base.f90',
  'base/cpu.c',
  'base/dispatch.f90',
  'c_api/linear.f90',
  'linear/dispersion.f90',
  'linear/spectra.f90',
  'linear/synthesis.f90',
)
kernel_sources = files('kernels/series.f90')

if import('fs').exists('nonlinear/meson.build')
  subdir('nonlinear')
endif
subdir('kernels')

libdlg = static_library(
  'dlg', sources,
  fortran_args: fortran_args,
  link_whole: kernel_libraries,
  dependencies: openmp,
  pic: true,
)
libdlg_dep = declare_dependency(
  link_with: libdlg,
  include_directories: 'include',
  dependencies: openmp,
)
