!> The law of X = sum a cos(e) under independent modified Gaussian phases.
module dlg_fitted_law
   use dlg_base, only: dp, dlg_ok, dlg_bad_value
   use dlg_fit, only: lam_status
   use dlg_modified_gaussian, only: dlg_phase_cf
   use dlg_moments, only: is_moderate
   use dlg_target, only: in_sigmas
   implicit none(type, external)
   private
   public :: dlg_fitted_cf

contains

   !> Its characteristic function at s, in 1/sigma (Alford's Eq. 3.17).
   subroutine dlg_fitted_cf(amplitude, lam, s, psi, status)
      real(dp), intent(in) :: amplitude(:), lam(:), s(:)
      complex(dp), intent(out) :: psi(size(s))
      integer, intent(out) :: status
      real(dp), allocatable :: a(:)
      complex(dp), allocatable :: factor(:)
      integer :: j

      call in_sigmas(amplitude, a, status)
      if (status == dlg_ok) status = lam_status(lam, size(a))
      if (.not. all(is_moderate(s))) status = dlg_bad_value
      if (status /= dlg_ok) return
      allocate (factor(size(s)))
      psi = 1
      do j = 1, size(a)
         call dlg_phase_cf(lam(j), a(j)*s, factor, status)
         if (status /= dlg_ok) return
         psi = psi*factor
      end do
   end subroutine dlg_fitted_cf

end module dlg_fitted_law
