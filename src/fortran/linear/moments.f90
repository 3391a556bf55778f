!> From a spectrum to components, and from components to the moments of a response.
module dlg_moments
   use dlg_base, only: dp, all_finite, is_finite, dlg_ok, dlg_bad_size, dlg_bad_value, &
                       dlg_bad_amplitudes
   implicit none(type, external)
   private
   public :: dlg_wave_amplitudes, dlg_response_moments, response_amplitudes
   public :: is_moderate, all_moderate

contains

   !> Finite, and small enough that products of a few such numbers cannot overflow.
   elemental logical function is_moderate(x)
      real(dp), intent(in) :: x

      is_moderate = is_finite(x)
      if (is_moderate) is_moderate = abs(x) < 1.0e40_dp
   end function is_moderate

   !> As all(is_moderate(x)), but in vectors.
   pure logical function all_moderate(x)
      real(dp), intent(in) :: x(:)

      all_moderate = all_finite(x)
      if (all_moderate) all_moderate = count(abs(x) >= 1.0e40_dp) == 0
   end function all_moderate

   !> sqrt(2 S d omega), where d omega reaches halfway to each neighbour.
   pure subroutine dlg_wave_amplitudes(omega, density, amplitude, status)
      real(dp), intent(in) :: omega(:), density(size(omega))
      real(dp), intent(out) :: amplitude(size(omega))
      integer, intent(out) :: status
      integer :: n

      n = size(omega)
      status = dlg_bad_size
      if (n < 2) return
      status = dlg_bad_value
      if (.not. (all(is_moderate(omega)) .and. all(is_moderate(density)))) return
      if (omega(1) < 0 .or. any(omega(2:) <= omega(:n - 1)) .or. any(density < 0)) return
      status = dlg_ok
      amplitude(1) = omega(2) - omega(1)
      amplitude(2:n - 1) = (omega(3:) - omega(:n - 2))/2
      amplitude(n) = omega(n) - omega(n - 1)
      amplitude = sqrt(2*density*amplitude)
   end subroutine dlg_wave_amplitudes

   !> A |H|. Without a transfer function the response is the elevation.
   pure subroutine response_amplitudes(amplitude, transfer, response, status)
      real(dp), intent(in) :: amplitude(:)
      complex(dp), intent(in), optional :: transfer(size(amplitude))
      real(dp), allocatable, intent(out) :: response(:)
      integer, intent(out) :: status

      status = dlg_bad_size
      if (size(amplitude) < 1) return
      status = dlg_bad_amplitudes
      if (.not. all(is_moderate(amplitude))) return
      if (any(amplitude < 0)) return
      response = amplitude
      if (present(transfer)) then
         status = dlg_bad_value
         if (.not. all(is_moderate(real(transfer)) .and. is_moderate(aimag(transfer)))) return
         response = amplitude*abs(transfer)
      end if
      status = merge(dlg_ok, dlg_bad_amplitudes, any(response > 0))
   end subroutine response_amplitudes

   !> The variances of the response and of its rate.
   pure subroutine dlg_response_moments(omega_e, amplitude, m0, m2, status, transfer)
      real(dp), intent(in) :: omega_e(:), amplitude(size(omega_e))
      real(dp), intent(out) :: m0, m2
      integer, intent(out) :: status
      complex(dp), intent(in), optional :: transfer(size(omega_e))
      real(dp), allocatable :: response(:)

      m0 = 0
      m2 = 0
      call response_amplitudes(amplitude, transfer, response, status)
      if (.not. all(is_moderate(omega_e))) status = dlg_bad_value
      if (status /= dlg_ok) return
      m0 = sum(response**2)/2
      m2 = sum((response*omega_e)**2)/2
   end subroutine dlg_response_moments

end module dlg_moments
