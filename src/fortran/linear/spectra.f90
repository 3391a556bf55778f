!> The JONSWAP spectrum, which with gamma = 1 is Bretschneider's (the ITTC spectrum).
module dlg_spectra
   use dlg_base, only: dp, pi, is_finite, is_positive, dlg_ok, dlg_bad_size, dlg_bad_value
   implicit none(type, external)
   private
   public :: dlg_jonswap

   !> Widths of the peak below and above its frequency.
   real(dp), parameter :: below = 0.07_dp, above = 0.09_dp

contains

   !> Density in m^2 s/rad at omega in rad/s, scaled so that 4 sqrt(m0) is hs for any gamma.
   pure subroutine dlg_jonswap(omega, hs, tp, gamma, density, status)
      real(dp), intent(in) :: omega(:), hs, tp, gamma
      real(dp), intent(out) :: density(:)
      integer, intent(out) :: status
      real(dp) :: peak, area

      status = dlg_bad_size
      if (size(density) /= size(omega)) return
      status = dlg_bad_value
      if (.not. (all(is_positive([hs, tp, gamma])) .and. all(is_finite(omega)))) return
      if (gamma < 1) return
      status = dlg_ok
      peak = 2*pi/tp
      density = hs**2/(16*peak)*unit_bretschneider(omega/peak)
      if (gamma > 1) then
         area = 1 + added_area(-below, log(gamma)) + added_area(above, log(gamma))
         density = density*enhancement(omega/peak, log(gamma))/area
      end if
   end subroutine dlg_jonswap

   !> Unit area, with its peak at x = 1.
   elemental real(dp) function unit_bretschneider(x)
      real(dp), intent(in) :: x

      ! Outside these limits the value underflows.
      unit_bretschneider = 0
      if (x > 0.21_dp .and. x < 1.0e50_dp) unit_bretschneider = 5*exp(-1.25_dp/x**4)/x**5
   end function unit_bretschneider

   elemental real(dp) function enhancement(x, log_gamma)
      real(dp), intent(in) :: x, log_gamma

      enhancement = 1
      if (abs(x - 1) < 0.9_dp) then
         enhancement = exp(log_gamma*exp(-0.5_dp*((x - 1)/merge(below, above, x < 1))**2))
      end if
   end function enhancement

   !> The area that the enhancement adds on one side of the peak. The integrand is flat at both
   !> ends, where the midpoint rule converges fast.
   pure real(dp) function added_area(side, log_gamma)
      real(dp), intent(in) :: side, log_gamma
      integer, parameter :: points = 128
      real(dp), parameter :: step = 6.5_dp/points
      real(dp) :: x(points)
      integer :: i

      x = [(1 + side*step*(i - 0.5_dp), i=1, points)]
      added_area = abs(side)*step*sum(unit_bretschneider(x)*(enhancement(x, log_gamma) - 1))
   end function added_area

end module dlg_spectra
