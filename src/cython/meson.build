foreach name : ['_core', '_design', '_events', '_flow', '_pairs', '_systems']
  py.extension_module(
    name, name + '.pyx', 'interrupts.c',
    dependencies: libdlg_dep,
    include_directories: [systems_include, inner_include],
    link_language: 'fortran',
    override_options: ['optimization=1'],  # they do no arithmetic, and more only slows the build
    subdir: 'dlg',
    install: true,
  )
endforeach
