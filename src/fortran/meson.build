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
  'base/sorting.f90',
  'c_api/linear.f90',
  'c_api/minimizer.f90',
  'c_api/phase_laws.f90',
  'c_api/samplers.f90',
  'linear/dispersion.f90',
  'linear/spectra.f90',
  'linear/synthesis.f90',
  'optimize/subplex.f90',
  'phases/brute_force.f90',
  'phases/fit.f90',
  'phases/fit_cost.f90',
  'phases/modified_gaussian.f90',
  'phases/rejection.f90',
  'phases/sampler.f90',
  'phases/slepian.f90',
  'phases/streams.f90',
  'phases/target.f90',
  'phases/tilted_law.f90',
)
kernel_sources = files(
  'kernels/draws.f90',
  'kernels/products.f90',
  'kernels/series.f90',
  'kernels/table.f90',
)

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
