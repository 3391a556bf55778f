!> Make design waves for the heave of a buoy, and drive a time-domain model of it with them.
!>
!>     gfortran design_waves.f90 $(dlg config --fflags --libs) && ./a.out
!>
!> The buoy is an upright cylinder, pushed by the wave's dynamic pressure on its bottom. With
!> linear damping the model must meet the heave that each wave was made for. With drag on the
!> relative velocity as well, it gives what linear theory cannot.
program design_waves
   use, intrinsic :: iso_fortran_env, only: dp => real64, int64
   use dlg, only: dlg_ensemble, dlg_wave, dlg_jonswap, dlg_wave_amplitudes, dlg_wave_number, &
                  dlg_generate, dlg_response, dlg_select_wave, dlg_kinematics, dlg_message, &
                  dlg_frame_earth, dlg_ok
   implicit none(type, external)

   integer, parameter :: n = 300, count = 1000, simulated = 8
   real(dp), parameter :: g = 9.81_dp, rho = 1025, depth = 60
   ! The buoy's draught, then its mass with added mass, and its damping, per m^2 of waterplane.
   real(dp), parameter :: draught = 12, mass = 1.2_dp*rho*draught, damping = 0.25_dp*mass

   type(dlg_ensemble) :: waves
   type(dlg_wave) :: wave
   real(dp) :: omega(n), density(n), amplitude(n), k(n), extreme(1, count)
   complex(dp) :: rao(n)
   integer :: i, status

   ! The sea, and the RAO of the linear model at the same frequencies.
   omega = [(0.3_dp + 0.006_dp*i, i=1, n)]
   call dlg_jonswap(omega, hs=4.0_dp, tp=9.0_dp, gamma=3.3_dp, density=density, status=status)
   call check(status)
   call dlg_wave_amplitudes(omega, density, amplitude, status)
   call check(status)
   call dlg_wave_number(omega, k, status, depth)
   call check(status)
   rao = rho*g*cosh(k*(depth - draught))/cosh(k*depth) &
         /cmplx(rho*g - mass*omega**2, damping*omega, dp)

   ! Waves that each give the largest heave of three hours, at t = 0.
   call dlg_generate(omega, amplitude, count, 1_int64, waves, status, transfer=rao, &
                     exposure=3*3600.0_dp, depth=depth)
   call check(status)
   call dlg_response(waves, [0.0_dp], extreme, status)
   call check(status)
   print "(a, f8.4, a)", "sigma of heave         ", waves%sigma, " m"
   print "(a, f8.4, a)", "target                 ", waves%tev, " sigma"
   print "(a, f8.4, a)", "most probable extreme  ", waves%level, " m"
   print "(a, f8.4, a)", "mean of the extremes   ", sum(extreme)/count, " m"

   print "(/, a)", "Heave at t = 0, in metres"
   print "(a4, 3a14)", "wave", "by the RAO", "linear model", "with drag"
   do i = 1, simulated
      call dlg_select_wave(waves, i, dlg_frame_earth, wave, status, rho)
      call check(status)
      print "(i4, 3f14.4)", i, extreme(1, i), heave(wave, drag=0.0_dp), heave(wave, drag=2.0_dp)
   end do

contains

   !> Step from rest at t = -80 s to t = 0, by the fourth-order Runge-Kutta rule.
   real(dp) function heave(wave, drag)
      type(dlg_wave), intent(in) :: wave
      real(dp), intent(in) :: drag
      real(dp), parameter :: dt = 0.1_dp
      real(dp) :: state(2), a(2), b(2), c(2), d(2), t
      integer :: step

      state = 0
      do step = -800, -1
         t = step*dt
         a = rates(wave, drag, t, state)
         b = rates(wave, drag, t + dt/2, state + a*dt/2)
         c = rates(wave, drag, t + dt/2, state + b*dt/2)
         d = rates(wave, drag, t + dt, state + c*dt)
         state = state + (a + 2*b + 2*c + d)*dt/6
      end do
      heave = state(1)
   end function heave

   !> The rates of heave and of its velocity, which are the state.
   function rates(wave, drag, t, state)
      type(dlg_wave), intent(in) :: wave
      real(dp), intent(in) :: drag, t, state(2)
      real(dp) :: rates(2), pressure, velocity(3), slip, force
      integer :: status

      call dlg_kinematics(wave, 0.0_dp, 0.0_dp, -draught, t, status, velocity=velocity, &
                          pressure=pressure)
      call check(status)
      slip = velocity(3) - state(2)
      force = pressure - rho*g*state(1) - damping*state(2) + rho*drag*slip*abs(slip)/2
      rates = [state(2), force/mass]
   end function rates

   subroutine check(status)
      integer, intent(in) :: status

      if (status == dlg_ok) return
      print "(2a)", "dlg: ", trim(dlg_message(status))
      error stop 1
   end subroutine check

end program design_waves
