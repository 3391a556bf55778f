!> The hot loop of the JONSWAP spectrum.
module dlg_jonswap_plain
   use, intrinsic :: iso_fortran_env, only: dp => real64
   implicit none(type, external)
   private
   public :: jonswap_shape

   !> Widths of the peak below and above its frequency.
   real(dp), parameter, public :: below = 0.07_dp, above = 0.09_dp

contains

   !> Replace multiples of the peak frequency by JONSWAP's density there. With a gamma of 1 it has
   !> unit area. Outside the limits the value would underflow.
   pure subroutine jonswap_shape(n, log_gamma, x)
      integer, intent(in) :: n
      real(dp), intent(in) :: log_gamma
      real(dp), intent(inout) :: x(n)
      real(dp), parameter :: lowest = 0.21_dp, highest = 1.0e50_dp
      real(dp) :: y, r, bump
      integer :: i

      if (log_gamma > 0) then
         !$omp simd private(y, r, bump)
         do i = 1, n
            y = min(max(x(i), lowest), highest)
            r = 1/y
            bump = exp(-0.5_dp*(min(y - 1, 0.9_dp)*merge(1/below, 1/above, y < 1))**2)
            x(i) = merge(5.0_dp, 0.0_dp, y > lowest .and. y < highest) &
                   *exp(log_gamma*bump - 1.25_dp*r**4)*r**5
         end do
      else
         !$omp simd private(y, r)
         do i = 1, n
            y = min(max(x(i), lowest), highest)
            r = 1/y
            x(i) = merge(5.0_dp, 0.0_dp, y > lowest .and. y < highest)*exp(-1.25_dp*r**4)*r**5
         end do
      end if
   end subroutine jonswap_shape

end module dlg_jonswap_plain
