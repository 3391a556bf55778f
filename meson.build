project(
  'dlg', 'c',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>=1.4',
  default_options: ['buildtype=release', 'c_std=c11'],
)

if not add_languages('fortran', native: false, required: false)
  error(
    'dlg needs a Fortran compiler, and none was found. Install gfortran from your system\'s',
    'packages (apt install gfortran, dnf install gcc-gfortran, brew install gcc), or set FC.',
  )
endif

if get_option('python')
  add_languages('cython', native: false)
  py = import('python').find_installation(pure: false)
  include_dir = py.get_install_dir() / 'dlg/libdlg/include'
  lib_dir = py.get_install_dir() / 'dlg/libdlg/lib'
else
  # A folder of its own, because gfortran does not look for modules in /usr/include.
  include_dir = get_option('includedir') / 'dlg'
  lib_dir = get_option('libdir')
endif

subdir('src/fortran')

if get_option('python')
  subdir('src/cython')
  install_subdir('src/dlg', install_dir: py.get_install_dir(), exclude_directories: '__pycache__')
endif
