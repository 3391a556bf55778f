foreach name : ['_core', '_design', '_events', '_flow', '_pairs', '_systems']
  py.extension_module(
    name, name + '.pyx',
    dependencies: libdlg_dep,
    include_directories: [systems_include, inner_include],
    link_language: 'fortran',
    subdir: 'dlg',
    install: true,
  )
endforeach
