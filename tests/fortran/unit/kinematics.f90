! allow(C121)
module kinematics_tests
   use checks
   use dlg
   implicit none(type, external)
   private
   public :: test_kinematics

   real(dp), parameter :: rho = 1000

contains

   subroutine test_kinematics()
      call airy()
      call field_equations(12.0_dp)
      call field_equations(5000.0_dp)
      call limits()
   end subroutine test_kinematics

   !> Elevation, velocity, pressure over rho, and acceleration, at (x, y, z, t).
   function state(wave, point)
      type(dlg_wave), intent(in) :: wave
      real(dp), intent(in) :: point(4)
      real(dp) :: state(8)
      integer :: status

      call dlg_kinematics(wave, point(1), point(2), point(3), point(4), status, state(1), &
                          state(2:4), state(5), state(6:8))
      state(5) = state(5)/rho
      if (status /= dlg_ok) call check("a point in the water", .false.)
   end function state

   !> One component, against the textbook's formulas.
   subroutine airy()
      real(dp), parameter :: w = 0.7_dp, a = 2, h = 25, b = pi/6, p(4) = [13, -8, -6, 3]
      type(dlg_wave) :: wave
      real(dp) :: k(1), theta, c, s
      integer :: status

      call dlg_wave_number([w], k, status, h)
      call dlg_make_wave([w], [a], [0.4_dp], wave, status, heading=30.0_dp, depth=h, rho=rho)
      theta = w*p(4) - k(1)*(p(1)*cos(b) + p(2)*sin(b)) + 0.4_dp
      c = cosh(k(1)*(p(3) + h))/sinh(k(1)*h)
      s = sinh(k(1)*(p(3) + h))/sinh(k(1)*h)
      call check_near("Airy's wave", state(wave, p), &
                      a*[cos(theta), w*c*cos(theta)*[cos(b), sin(b)], -w*s*sin(theta), &
                         g*c*tanh(k(1)*h)*cos(theta), &
                         -w**2*c*sin(theta)*[cos(b), sin(b)], -w**2*s*cos(theta)], 1e-12_dp)
   end subroutine airy

   !> A short-crested sea must obey the linear equations of motion and their boundary conditions.
   subroutine field_equations(depth)
      real(dp), intent(in) :: depth
      real(dp), parameter :: step = 1e-4_dp
      type(dlg_wave) :: wave
      real(dp) :: omega(601), point(4), here(8), slope(8, 4), shift(4)
      integer :: j, status

      omega = [(0.3_dp + 0.004_dp*j, j=1, size(omega))]
      call dlg_make_wave(omega, 0.01_dp/omega, 99*omega**2, wave, status, &
                         direction=60*sin(70*omega), depth=depth, rho=rho)
      point = [20, 7, -4, 11]
      here = state(wave, point)
      do j = 1, 4
         shift = 0
         shift(j) = step
         slope(:, j) = (state(wave, point + shift) - state(wave, point - shift))/(2*step)
      end do
      call check("the water moves", all(abs(here) > 1e-4_dp))
      call check_near("continuity", [slope(2, 1) + slope(3, 2) + slope(4, 3)], [0.0_dp], 1e-8_dp)
      call check_near("acceleration", here(6:), slope(2:4, 4), 1e-8_dp)
      call check_near("Euler's equations", here(6:), -slope(5, :3), 1e-8_dp)

      point(3) = 0
      here = state(wave, point)
      slope(:, 4) = (state(wave, point + shift) - state(wave, point - shift))/(2*step)
      call check_near("free surface", here(4:5), [slope(1, 4), g*here(1)], 1e-8_dp)
      point(3) = 3
      call check("above still water", all(state(wave, point) == here))
      point(3) = -depth
      here = state(wave, point)
      call check_near("no flow through the bed", here(4:4), [0.0_dp], 1e-14_dp)
   end subroutine field_equations

   subroutine limits()
      real(dp), parameter :: one(1) = 1, zero = 0
      type(dlg_wave) :: wave, copy
      real(dp) :: pressure, elevation
      integer :: status

      call dlg_kinematics(wave, zero, zero, zero, zero, status, elevation)
      call check("a wave not made", status == dlg_not_prepared .and. elevation == 0)
      call dlg_make_wave(one, one, 0*one, wave, status)
      copy = wave
      call dlg_make_wave(one, one, 0*one, wave, status, depth=10.0_dp)
      call dlg_kinematics(copy, g*pi/2, zero, -g, -pi/2, status, pressure=pressure)
      call check_near("defaults: deep sea water, head seas", [pressure], [1025*g/exp(1.0_dp)], &
                      1e-9_dp)
      call dlg_kinematics(copy, zero, zero, -1e7_dp, zero, status, pressure=pressure)
      call check("far down", status == dlg_ok .and. abs(pressure) < 1e-50_dp)
      call dlg_kinematics(wave, zero, zero, -10.1_dp, zero, status, pressure=pressure)
      call check("under the bed", status == dlg_bad_value .and. pressure == 0)
      call dlg_kinematics(wave, zero, zero, nan, zero, status, pressure=pressure)
      call check("NaN point", status == dlg_bad_value)
      call dlg_make_wave(0*one, one, one, wave, status)
      call check("zero frequency", status == dlg_bad_value)
      call dlg_kinematics(wave, zero, zero, zero, zero, status, elevation)
      call check("a wave that failed", status == dlg_not_prepared)
      call dlg_make_wave(one, one, one, wave, status, depth=-5.0_dp)
      call check("negative depth", status == dlg_bad_value)
   end subroutine limits

end module kinematics_tests
