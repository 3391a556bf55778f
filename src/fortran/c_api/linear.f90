!> C entry points for spectra, dispersion and series. See include/dlg.h.
module dlg_c_linear
   use, intrinsic :: iso_c_binding, only: c_char, c_double, c_double_complex, c_int, c_null_char
   use dlg_base, only: dlg_message
   use dlg_dispersion, only: dlg_wave_number, dlg_encounter_frequency
   use dlg_moments, only: dlg_wave_amplitudes, dlg_response_moments
   use dlg_spectra, only: dlg_jonswap
   use dlg_synthesis, only: dlg_series
   use, intrinsic :: ieee_arithmetic, only: ieee_class, ieee_positive_inf, operator(==)
   implicit none(type, external)
   private

contains

   subroutine c_message(status, length, text) bind(c, name="dlg_message")
      integer(c_int), value :: status, length
      character(kind=c_char), intent(out) :: text(length)
      integer :: n

      if (length < 1) return
      n = min(len_trim(dlg_message(status)), length - 1)
      text(:n) = transfer(dlg_message(status), text, n)
      text(n + 1) = c_null_char
   end subroutine c_message

   integer(c_int) function c_jonswap(n, omega, hs, tp, gamma, density) result(status) &
      bind(c, name="dlg_jonswap")
      integer(c_int), value :: n
      real(c_double), intent(in) :: omega(n)
      real(c_double), value :: hs, tp, gamma
      real(c_double), intent(out) :: density(n)

      call dlg_jonswap(omega, hs, tp, gamma, density, status)
   end function c_jonswap

   integer(c_int) function c_wave_amplitudes(n, omega, density, amplitude) result(status) &
      bind(c, name="dlg_wave_amplitudes")
      integer(c_int), value :: n
      real(c_double), intent(in) :: omega(n), density(n)
      real(c_double), intent(out) :: amplitude(n)

      call dlg_wave_amplitudes(omega, density, amplitude, status)
   end function c_wave_amplitudes

   integer(c_int) function c_response_moments(n, omega_e, amplitude, transfer, m0, m2) &
      result(status) bind(c, name="dlg_response_moments")
      integer(c_int), value :: n
      real(c_double), intent(in) :: omega_e(n), amplitude(n)
      complex(c_double_complex), intent(in), optional :: transfer(n)
      real(c_double), intent(out) :: m0, m2

      call dlg_response_moments(omega_e, amplitude, m0, m2, status, transfer)
   end function c_response_moments

   integer(c_int) function c_wave_number(n, omega, depth, k) result(status) &
      bind(c, name="dlg_wave_number")
      integer(c_int), value :: n
      real(c_double), intent(in) :: omega(n)
      real(c_double), value :: depth
      real(c_double), intent(out) :: k(n)

      if (ieee_class(depth) == ieee_positive_inf) then
         call dlg_wave_number(omega, k, status)
      else
         call dlg_wave_number(omega, k, status, depth)
      end if
   end function c_wave_number

   integer(c_int) function c_encounter_frequency(n, omega, k, headings, heading, speed, omega_e) &
      result(status) bind(c, name="dlg_encounter_frequency")
      integer(c_int), value :: n, headings
      real(c_double), intent(in) :: omega(n), k(n), heading(headings)
      real(c_double), value :: speed
      real(c_double), intent(out) :: omega_e(n)

      call dlg_encounter_frequency(omega, k, heading, speed, omega_e, status)
   end function c_encounter_frequency

   integer(c_int) function c_series(n, waves, steps, omega, rows, amplitude, phase, transfer, t, &
                                    threads, series) result(status) bind(c, name="dlg_series")
      integer(c_int), value :: n, waves, steps, rows, threads
      real(c_double), intent(in) :: omega(n), amplitude(n, rows), phase(n, waves), t(steps)
      complex(c_double_complex), intent(in), optional :: transfer(n)
      real(c_double), intent(out) :: series(steps, waves)

      call dlg_series(omega, amplitude, phase, t, series, status, transfer, threads)
   end function c_series

end module dlg_c_linear
