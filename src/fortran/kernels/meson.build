# Each hot loop is written once, in a module whose name ends in _plain. Copies under the names
# _avx2 and _avx512 are compiled for those processors, and base/dispatch.f90 picks one at run time.
fs = import('fs')

x86 = host_machine.cpu_family() == 'x86_64'
# On Windows GCC does not align the stack for wide vectors (its bug 54412).
wide = windows ? ['-Wa,-muse-unaligned-vector-move'] : []
variants = {
  'plain': [],
  'avx2': x86 ? ['-march=x86-64-v3'] + wide : [],
  'avx512': x86 ? ['-march=x86-64-v4'] + wide : [],
}

# The random generator needs integers that wrap. Elsewhere that would keep loops from vectorizing,
# as would a call left inside one. The synthesis holds its sums in registers only if the compiler
# neither merges their loops nor turns them into calls of memset.
groups = [
  ['random', files('threefry.f90'), ['-finline-limit=1000', '-fwrapv']],
  [
    'sums', files('series.f90', 'gridded.f90'),
    ['-finline-limit=1000', '-fno-wrapv', '-fno-loop-unroll-and-jam',
     '-fno-tree-loop-distribute-patterns'],
  ],
  ['loops', kernel_sources, ['-finline-limit=1000', '-fno-wrapv']],
]

kernel_libraries = []
foreach variant, processor_flags : variants
  earlier = []
  foreach group : groups
    copies = []
    foreach source : group[1]
      copies += configure_file(
        input: 'variant.in',
        output: variant + '_' + fs.name(source),
        configuration: {'TEXT': fs.read(source).replace('_plain', '_' + variant)},
      )
    endforeach
    earlier += static_library(
      'dlg_' + group[0] + '_' + variant, copies,
      fortran_args: fortran_args + fc.get_supported_arguments(processor_flags + group[2]),
      link_with: earlier,
      dependencies: openmp,
      pic: true,
    )
  endforeach
  kernel_libraries += earlier
endforeach
