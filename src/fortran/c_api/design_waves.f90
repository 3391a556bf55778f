!> C entry points for design waves and their kinematics. See include/dlg.h.
! allow(C071)
module dlg_c_design_waves
   use, intrinsic :: iso_c_binding, only: c_double, c_double_complex, c_int, c_int64_t
   use dlg_generator, only: dlg_generate, dlg_wave_phases
   use dlg_point_kinematics, only: dlg_make_wave, dlg_kinematics
   implicit none(type, external)
   private

contains

   integer(c_int) function c_generate(n, omega_e, amplitude, transfer, tev, side, method, seed, &
                                      first, waves, threads, wave_amplitude, phase, cut) &
      result(status) bind(c, name="dlg_generate")
      integer(c_int), value :: n, side, method, waves, threads
      real(c_double), intent(in) :: omega_e(n), amplitude(n)
      complex(c_double_complex), intent(in), optional :: transfer(n)
      real(c_double), value :: tev
      integer(c_int64_t), value :: seed, first
      real(c_double), intent(out) :: wave_amplitude(n, waves), phase(n, waves)
      real(c_double), intent(out), optional :: cut

      call dlg_generate(omega_e, amplitude, transfer, tev, side, method, seed, first, threads, &
                        wave_amplitude, phase, cut, status)
   end function c_generate

   integer(c_int) function c_wave_phases(n, waves, transfer, side, phase) result(status) &
      bind(c, name="dlg_wave_phases")
      integer(c_int), value :: n, waves, side
      complex(c_double_complex), intent(in) :: transfer(n)
      real(c_double), intent(inout) :: phase(n, waves)

      call dlg_wave_phases(transfer, side, phase, status)
   end function c_wave_phases

   integer(c_int) function c_make_wave(n, omega, amplitude, phase, headings, heading, speed, &
                                       depth, rho, wave) result(status) &
      bind(c, name="dlg_make_wave")
      integer(c_int), value :: n, headings
      real(c_double), intent(in) :: omega(n), amplitude(n), phase(n), heading(headings)
      real(c_double), value :: speed, depth, rho
      real(c_double), intent(out) :: wave(*)

      call dlg_make_wave(omega, amplitude, phase, heading, speed, depth, rho, wave, status)
   end function c_make_wave

   integer(c_int) function c_kinematics(wave, x, y, z, t, elevation, velocity, pressure, &
                                        acceleration) result(status) bind(c, name="dlg_kinematics")
      real(c_double), intent(in) :: wave(*)
      real(c_double), value :: x, y, z, t
      real(c_double), intent(out), optional :: elevation, velocity(3), pressure, acceleration(3)

      call dlg_kinematics(wave, x, y, z, t, status, elevation, velocity, pressure, acceleration)
   end function c_kinematics

end module dlg_c_design_waves
