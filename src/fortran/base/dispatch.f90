!> The hot loops, in the build that suits this processor.
module dlg_dispatch
   use, intrinsic :: iso_c_binding, only: c_int
   use dlg_table_plain, only: kernel_set, plain_table => kernel_table
   use dlg_table_avx2, only: avx2_table => kernel_table
   use dlg_table_avx512, only: avx512_table => kernel_table
   implicit none(type, external)
   private
   public :: kernel_set, kernels, cpu_level

   integer, parameter, public :: avx2 = 1, avx512 = 2

   interface
      pure integer(c_int) function cpu_level() bind(c, name="dlg_cpu_level")
         import :: c_int
         implicit none(type, external)
      end function cpu_level
   end interface

contains

   pure type(kernel_set) function kernels()
      select case (cpu_level())
      case (avx512)
         kernels = avx512_table()
      case (avx2)
         kernels = avx2_table()
      case default
         kernels = plain_table()
      end select
   end function kernels

end module dlg_dispatch
