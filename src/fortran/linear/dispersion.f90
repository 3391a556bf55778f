!> Wave numbers and encounter frequencies of linear waves.
module dlg_dispersion
   use dlg_base, only: dp, pi, gravity, is_finite, all_finite, is_positive, dlg_ok, dlg_bad_size, &
                       dlg_bad_value
   implicit none(type, external)
   private
   public :: dlg_wave_number, dlg_encounter_frequency

contains

   !> Solve omega^2 = g k tanh(k depth). Without a depth the water is deep.
   pure subroutine dlg_wave_number(omega, k, status, depth)
      real(dp), intent(in) :: omega(:)
      real(dp), intent(out) :: k(:)
      integer, intent(out) :: status
      real(dp), intent(in), optional :: depth
      integer :: j

      status = dlg_bad_size
      if (size(k) /= size(omega)) return
      status = dlg_bad_value
      if (.not. all_finite(omega)) return
      k = omega**2/gravity
      if (present(depth)) then
         if (.not. is_positive(depth)) return
         do j = 1, size(k)
            if (k(j) <= 20/depth .and. k(j) > 0) k(j) = in_finite_depth(k(j), depth)
         end do
      end if
      status = dlg_ok
   end subroutine dlg_wave_number

   elemental real(dp) function in_finite_depth(deep, depth) result(k)
      real(dp), intent(in) :: deep, depth
      real(dp) :: x, y, t, step
      integer :: i

      ! Eckart's estimate is within 5 %, so four Newton steps reach full precision.
      y = deep*depth
      x = y/sqrt(tanh(y))
      do i = 1, 4
         if (i < 3) t = tanh(x)
         step = (y - x*t)/(t + x*(1 - t*t))
         x = x + step
         ! From the second on, the steps are so short that the tanh of a sum needs no call.
         step = step*(1 - step*step*(1/3.0_dp - step*step*(2/15.0_dp)))
         t = (t + step)/(1 + t*step)
      end do
      k = x/depth
   end function in_finite_depth

   !> omega - k U cos(heading), with its sign: it is negative where the ship overtakes the waves.
   pure subroutine dlg_encounter_frequency(omega, k, heading, speed, omega_e, status)
      real(dp), intent(in) :: omega(:), k(:)
      !> Degrees, 180 in head seas: one for each component, or one for all.
      real(dp), intent(in) :: heading(:)
      real(dp), intent(in) :: speed
      real(dp), intent(out) :: omega_e(:)
      integer, intent(out) :: status

      status = dlg_bad_size
      if (any([size(k), size(omega_e)] /= size(omega))) return
      if (all(size(heading) /= [1, size(omega)])) return
      status = dlg_bad_value
      if (.not. (all_finite(omega) .and. all_finite(k))) return
      if (.not. (all_finite(heading) .and. is_finite(speed))) return
      status = dlg_ok
      if (speed == 0 .or. size(omega) == 0) then
         omega_e = omega
      else if (all(heading == heading(1))) then
         omega_e = omega - k*speed*cos(heading(1)*pi/180)
      else
         omega_e = omega - k*speed*cos(heading*pi/180)
      end if
   end subroutine dlg_encounter_frequency

end module dlg_dispersion
