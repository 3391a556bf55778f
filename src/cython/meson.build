foreach name : ['_core']
  py.extension_module(
    name, name + '.pyx',
    dependencies: libdlg_dep,
    link_language: 'fortran',
    subdir: 'dlg',
    install: true,
  )
endforeach
