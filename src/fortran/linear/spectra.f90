!> The JONSWAP spectrum, which with gamma = 1 is Bretschneider's (the ITTC spectrum).
module dlg_spectra
   use dlg_base, only: dp, pi, all_finite, is_positive, dlg_ok, dlg_bad_size, dlg_bad_value
   use dlg_dispatch, only: kernel_set, kernels
   use dlg_jonswap_plain, only: below, above
   implicit none(type, external)
   private
   public :: dlg_jonswap

contains

   !> Density in m^2 s/rad at omega in rad/s, scaled so that 4 sqrt(m0) is hs for any gamma.
   pure subroutine dlg_jonswap(omega, hs, tp, gamma, density, status)
      real(dp), intent(in) :: omega(:), hs, tp, gamma
      real(dp), intent(out) :: density(:)
      integer, intent(out) :: status
      type(kernel_set) :: hot
      real(dp), allocatable :: curve(:)
      real(dp) :: peak

      status = dlg_bad_size
      if (size(density) /= size(omega)) return
      status = dlg_bad_value
      if (.not. (all(is_positive([hs, tp, gamma])) .and. all_finite(omega))) return
      if (gamma < 1) return
      status = dlg_ok
      peak = 2*pi/tp
      hot = kernels()
      allocate (curve, source=omega*(1/peak))
      call hot%jonswap_shape(size(omega), log(gamma), curve)
      density = hs**2/(16*peak*area(hot, log(gamma)))*curve
   end subroutine dlg_jonswap

   !> What the enhancement adds is flat at both ends of each side of the peak, where the midpoint
   !> rule converges fast.
   pure real(dp) function area(hot, log_gamma)
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in) :: log_gamma
      integer, parameter :: points = 128
      integer :: i
      real(dp), parameter :: step = 6.5_dp/points, away(points) = [(step*(i - 0.5_dp), i=1, points)]
      real(dp), parameter :: x(2*points) = [1 - below*away, 1 + above*away]
      real(dp), parameter :: unenhanced(2*points) = 5*exp(-1.25_dp/x**4)/x**5
      real(dp) :: added(2*points)

      area = 1
      if (log_gamma == 0) return
      added = x
      call hot%jonswap_shape(size(x), log_gamma, added)
      added = added - unenhanced
      area = 1 + step*sum(below*added(:points) + above*added(points + 1:))
   end function area

end module dlg_spectra
