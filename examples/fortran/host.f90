!> A small time-domain program that takes its wave from dlg: the heave of a buoy with drag.
!>
!>     gfortran -O2 host.f90 $(dlg config --fflags --libs) -o host
!>     ./host wave_0000.dlg response.csv
! allow(C003, C121)
program host
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use dlg
   implicit none

   real(dp), parameter :: g = 9.81_dp, rho = 1025, dt = 0.1_dp
   ! An upright cylinder: its draught, then its mass with added mass, its damping and its drag,
   ! each for one square metre of waterplane.
   real(dp), parameter :: draught = 12, mass = 1.2_dp*rho*draught, damping = 0.1_dp*mass, drag = rho
   type(dlg_wave) :: wave
   type(dlg_event) :: event
   character(len=1000) :: wave_file, output_file, message
   real(dp) :: state(2), t, elevation
   integer :: step, unit, status

   if (command_argument_count() /= 2) error stop "usage: host WAVE_FILE OUTPUT_FILE"
   call get_command_argument(1, wave_file)
   call get_command_argument(2, output_file)
   call dlg_read_wave(trim(wave_file), wave, status, event=event, message=message)
   if (status /= dlg_ok) error stop trim(message)

   open (newunit=unit, file=output_file, status="replace", action="write")
   write (unit, "(a)") "time (s),elevation (m),heave (m)"
   state = 0
   do step = 0, ceiling(event%duration/dt)
      t = step*dt
      call dlg_flow(wave, event%x, event%y, 0.0_dp, t, status, elevation=elevation, &
                    ramp=[0.0_dp, event%ramp])
      if (status /= dlg_ok) error stop dlg_message(status)
      write (unit, "(f10.2, 2(',', f10.5))") t, elevation, state(1)
      state = state + dt*rates(t + dt/2, state + dt/2*rates(t, state))  ! the midpoint rule
   end do
   close (unit)

contains

   !> The rates of heave and of its velocity, from the flow at the buoy's moving bottom.
   function rates(t, state)
      real(dp), intent(in) :: t, state(2)
      real(dp) :: rates(2), pressure, velocity(3), slip
      integer :: status

      call dlg_flow(wave, event%x, event%y, state(1) - draught, t, status, velocity=velocity, &
                    total_pressure=pressure, stretching=dlg_stretching_wheeler, &
                    ramp=[0.0_dp, event%ramp])
      if (status /= dlg_ok) error stop dlg_message(status)
      slip = velocity(3) - state(2)
      rates = [state(2), (pressure - rho*g*draught - damping*state(2) + drag*slip*abs(slip))/mass]
   end function rates

end program host
