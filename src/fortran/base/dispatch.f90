!> The hot loops, in the build that suits this processor.
module dlg_dispatch
   use, intrinsic :: iso_c_binding, only: c_int
   use dlg_series_plain, only: unit_circle, coefficients, direct_sum, gridded_sum
   use dlg_series_avx2, only: unit_circle_2 => unit_circle, coefficients_2 => coefficients, &
                              direct_sum_2 => direct_sum, gridded_sum_2 => gridded_sum
   use dlg_series_avx512, only: unit_circle_5 => unit_circle, coefficients_5 => coefficients, &
                                direct_sum_5 => direct_sum, gridded_sum_5 => gridded_sum
   implicit none(type, external)
   private
   public :: kernel_set, kernels, cpu_level

   integer, parameter, public :: avx2 = 1, avx512 = 2

   type :: kernel_set
      procedure(unit_circle), pointer, nopass :: unit_circle => null()
      procedure(coefficients), pointer, nopass :: coefficients => null()
      procedure(direct_sum), pointer, nopass :: direct_sum => null()
      procedure(gridded_sum), pointer, nopass :: gridded_sum => null()
   end type kernel_set

   interface
      integer(c_int) function cpu_level() bind(c, name="dlg_cpu_level")
         import :: c_int
         implicit none(type, external)
      end function cpu_level
   end interface

contains

   type(kernel_set) function kernels()
      select case (cpu_level())
      case (avx512)
         kernels = kernel_set(unit_circle_5, coefficients_5, direct_sum_5, gridded_sum_5)
      case (avx2)
         kernels = kernel_set(unit_circle_2, coefficients_2, direct_sum_2, gridded_sum_2)
      case default
         kernels = kernel_set(unit_circle, coefficients, direct_sum, gridded_sum)
      end select
   end function kernels

end module dlg_dispatch
