fc = meson.get_compiler('fortran')
fs = import('fs')
windows = host_machine.system() == 'windows'
# Only Fortran is compiled with OpenMP, since Apple's C compiler has none.
openmp = dependency('openmp', language: 'fortran').partial_dependency(link_args: true)
# Windows has no search path in a binary, so there each one carries its run-time libraries.
runtime_link_args = windows ? ['-static'] : []

# Never add -ffast-math: it turns on flush-to-zero for the whole host process.
fortran_args = ['-fopenmp'] + fc.get_supported_arguments('-fno-trapping-math')
if fc.get_id() == 'gcc'
  fortran_args += ['-std=f2018', '-fimplicit-none']
endif

sources = files(
  'base/base.f90',
  'base/cpu.c',
  'base/dispatch.f90',
  'base/figures.c',
  'base/grids.f90',
  'base/interrupts.f90',
  'base/reports.f90',
  'base/sorting.f90',
  'base/uninterrupted.c',
  'c_api/design_waves.f90',
  'c_api/flow.f90',
  'c_api/linear.f90',
  'c_api/events.f90',
  'c_api/minimizer.f90',
  'c_api/phase_laws.f90',
  'c_api/plans.f90',
  'c_api/samplers.f90',
  'c_api/second_order.f90',
  'design/checks.f90',
  'design/clumps.f90',
  'design/components.f90',
  'design/designs.f90',
  'design/fitted_law.f90',
  'design/frequencies.f90',
  'design/generator.f90',
  'design/plans.f90',
  'design/response_spectra.f90',
  'f77/design.c',
  'f77/externals.c',
  'files/wave_file.c',
  'inner/callers.f90',
  'inner/steps.f90',
  'linear/dispersion.f90',
  'linear/flow.f90',
  'linear/gridding.f90',
  'linear/kinematics.f90',
  'linear/moments.f90',
  'linear/segments.f90',
  'linear/spectra.f90',
  'linear/synthesis.f90',
  'optimize/subplex.f90',
  'phases/brute_force.f90',
  'phases/crests.f90',
  'phases/events.f90',
  'phases/fit.f90',
  'phases/fit_cost.f90',
  'phases/modified_gaussian.f90',
  'phases/rejection.f90',
  'phases/sampler.f90',
  'phases/slepian.f90',
  'phases/streams.f90',
  'phases/target.f90',
  'phases/tilted_law.f90',
  'quadratic/cells.f90',
  'quadratic/diagonals.f90',
  'quadratic/pairs.f90',
  'quadratic/second_order.f90',
  'seas/models.f90',
  'seas/own_models.f90',
  'seas/polar_curves.f90',
  'seas/rao_tables.f90',
  'seas/spreading.f90',
)
kernel_sources = files(
  'kernels/crest_sums.f90',
  'kernels/draws.f90',
  'kernels/jonswap.f90',
  'kernels/products.f90',
  'kernels/table.f90',
  'kernels/von_mises.f90',
  'linear/point_sums.f90',
  'linear/tile_sums.f90',
  'quadratic/pair_loops.f90',
)
# Module dlg, in the order of compilation.
facade_sources = files(
  'facade/constants.f90',
  'facade/bindings.f90',
  'facade/options.f90',
  'facade/linear.f90',
  'facade/laws.f90',
  'facade/samplers.f90',
  'facade/minimizer.f90',
  'facade/ensemble.f90',
  'facade/inputs.f90',
  'facade/design.f90',
  'facade/wave.f90',
  'facade/flow.f90',
  'facade/events.f90',
  'facade/quadratic.f90',
  'facade/dlg.f90',
)

inner_include = include_directories('inner')

subdir('nonlinear')
subdir('kernels')

libdlg = static_library(
  'dlg', sources, facade_sources,
  fortran_args: fortran_args,
  include_directories: 'include',
  link_whole: kernel_libraries,
  dependencies: openmp,
  pic: true,
  install: true,
  install_dir: lib_dir,
)
libdlg_dep = declare_dependency(
  link_with: libdlg,
  link_args: runtime_link_args,
  include_directories: 'include',
  dependencies: openmp,
)

# Apple's linker takes no version script, and exports the inner routines too.
exports = meson.current_source_dir() / 'dlg.map'
hide = host_machine.system() == 'darwin' ? [] : ['-Wl,--version-script=' + exports]
shared_library(
  'dlg',
  link_whole: libdlg,
  link_language: 'fortran',
  link_args: hide + runtime_link_args,
  link_depends: exports,
  dependencies: openmp,
  install: true,
  # A wheel cannot hold the links that go with a numbered name. There -ldlg must also find the
  # static library, which needs no search path at run time.
  kwargs: get_option('python') ? {'install_dir': lib_dir / 'shared'} : {'soversion': 0},
)

subdir('include')
subdir('program')
