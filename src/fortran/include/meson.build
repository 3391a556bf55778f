# What a program needs to compile against libdlg, and the flags to link it.
install_data('dlg.h', 'dlg.inc', install_dir: include_dir, install_tag: 'devel')

copy = [find_program('python3'), '-c', 'import shutil, sys; shutil.copy(*sys.argv[1:])']
custom_target(
  output: 'dlg.mod',
  input: libdlg,
  command: [copy, '@INPUT@.p/dlg.mod', '@OUTPUT@'],
  install: true,
  install_dir: include_dir,
  install_tag: 'devel',
)

# A .mod file suits one compiler. The others compile this.
parts = []
foreach source : facade_sources
  parts += fs.read(source)
endforeach
configure_file(
  input: '../kernels/variant.in',
  output: 'dlg.f90',
  configuration: {'TEXT': '\n'.join(parts)},
  install_dir: include_dir,
  install_tag: 'devel',
)

description = 'Design waves for extreme responses'
runtime = fc.get_id() == 'gcc' ? ['-lgfortran', '-lgomp', '-lm'] : []
if get_option('python')
  configure_file(
    input: 'dlg.pc.in',
    output: 'dlg.pc',
    configuration: {
      'DESCRIPTION': description,
      'VERSION': meson.project_version(),
      'RUNTIME': ' '.join(runtime),
    },
    install_dir: lib_dir / 'pkgconfig',
    install_tag: 'devel',
  )
else
  import('pkgconfig').generate(
    name: 'dlg',
    description: description,
    subdirs: 'dlg',
    libraries: ['-L${libdir}', '-ldlg'],
    libraries_private: runtime,
    variables: {'source': '${includedir}/dlg/dlg.f90'},
  )
endif

prefix = get_option('prefix')
package = {
  'VERSION': meson.project_version(),
  'RUNTIME': ';'.join(runtime),
  'STATIC': get_option('python') ? 'TRUE' : 'FALSE',
  'SHARED': get_option('python') ? 'shared/libdlg' : 'libdlg',
  'TO_INCLUDE': fs.relative_to(prefix / include_dir, prefix / lib_dir),
}
foreach name : ['dlgConfig.cmake', 'dlgConfigVersion.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    configuration: package,
    format: 'cmake@',
    install_dir: lib_dir / 'cmake/dlg',
    install_tag: 'devel',
  )
endforeach
