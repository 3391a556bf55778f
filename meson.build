project(
  'dlg', 'c', 'fortran',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.4',
  default_options: ['buildtype=release', 'c_std=c11'],
)

subdir('src/fortran')

if get_option('python')
  add_languages('cython', native: false)
  py = import('python').find_installation(pure: false)
  subdir('src/cython')
  install_subdir('src/dlg', install_dir: py.get_install_dir(), exclude_directories: '__pycache__')
endif
