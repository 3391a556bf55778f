# Each hot loop is written once, in a module whose name ends in _plain. Copies under the names
# _avx2 and _avx512 are compiled for those processors, and base/dispatch.f90 picks one at run time.
fs = import('fs')

x86 = host_machine.cpu_family() == 'x86_64'
variants = {
  'plain': [],
  'avx2': x86 ? ['-march=x86-64-v3'] : [],
  'avx512': x86 ? ['-march=x86-64-v4'] : [],
}

kernel_libraries = []
foreach variant, flags : variants
  copies = []
  foreach source : kernel_sources
    copies += configure_file(
      input: 'variant.in',
      output: variant + '_' + fs.name(source),
      configuration: {'TEXT': fs.read(source).replace('_plain', '_' + variant)},
    )
  endforeach
  kernel_libraries += static_library(
    'dlg_' + variant, copies,
    fortran_args: fortran_args + fc.get_supported_arguments(flags),
    dependencies: openmp,
    pic: true,
  )
endforeach
