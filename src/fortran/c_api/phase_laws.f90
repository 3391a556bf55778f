!> C entry points for the target, the phase law and its fit. See include/dlg.h.
!>
!> An option that C passes as 0 stays unallocated here, and so counts as absent.
module dlg_c_phase_laws
   use, intrinsic :: iso_c_binding, only: c_double, c_double_complex, c_int
   use dlg_brute_force, only: dlg_phase_histograms, dlg_fit_histogram, dlg_divergence
   use dlg_fit, only: dlg_fit_phases, dlg_fit_report
   use dlg_fitted_law, only: dlg_fitted_cf
   use dlg_modified_gaussian, only: dlg_phase_cf, dlg_phase_density
   use dlg_target, only: dlg_tev_from_exposure, dlg_target_law, dlg_target_cf, dlg_target_moments
   implicit none(type, external)
   private

contains

   integer(c_int) function c_tev_from_exposure(exposure, m0, m2, risk, tev) result(status) &
      bind(c, name="dlg_tev_from_exposure")
      real(c_double), value :: exposure, m0, m2, risk
      real(c_double), intent(out) :: tev
      real(c_double), allocatable :: given_risk

      if (risk /= 0) given_risk = risk
      call dlg_tev_from_exposure(exposure, m0, m2, tev, status, given_risk)
   end function c_tev_from_exposure

   integer(c_int) function c_target_law(tev, n, x, density, cdf) result(status) &
      bind(c, name="dlg_target_law")
      real(c_double), value :: tev
      integer(c_int), value :: n
      real(c_double), intent(in) :: x(n)
      real(c_double), intent(out) :: density(n)
      real(c_double), intent(out), optional :: cdf(n)

      call dlg_target_law(tev, x, density, status, cdf)
   end function c_target_law

   integer(c_int) function c_target_moments(tev, mean, std) result(status) &
      bind(c, name="dlg_target_moments")
      real(c_double), value :: tev
      real(c_double), intent(out) :: mean, std

      call dlg_target_moments(tev, mean, std, status)
   end function c_target_moments

   integer(c_int) function c_target_cf(tev, n, s, psi) result(status) bind(c, name="dlg_target_cf")
      real(c_double), value :: tev
      integer(c_int), value :: n
      real(c_double), intent(in) :: s(n)
      complex(c_double_complex), intent(out) :: psi(n)

      call dlg_target_cf(tev, s, psi, status)
   end function c_target_cf

   integer(c_int) function c_phase_cf(lam, n, u, ordinates, psi) result(status) &
      bind(c, name="dlg_phase_cf")
      real(c_double), value :: lam
      integer(c_int), value :: n, ordinates
      real(c_double), intent(in) :: u(n)
      complex(c_double_complex), intent(out) :: psi(n)
      integer, allocatable :: given_ordinates

      if (ordinates /= 0) given_ordinates = ordinates
      call dlg_phase_cf(lam, u, psi, status, given_ordinates)
   end function c_phase_cf

   integer(c_int) function c_fitted_cf(n, amplitude, lam, points, s, psi) result(status) &
      bind(c, name="dlg_fitted_cf")
      integer(c_int), value :: n, points
      real(c_double), intent(in) :: amplitude(n), lam(n), s(points)
      complex(c_double_complex), intent(out) :: psi(points)

      call dlg_fitted_cf(amplitude, lam, s, psi, status)
   end function c_fitted_cf

   integer(c_int) function c_phase_density(lam, n, phase, density) result(status) &
      bind(c, name="dlg_phase_density")
      real(c_double), value :: lam
      integer(c_int), value :: n
      real(c_double), intent(in) :: phase(n)
      real(c_double), intent(out) :: density(n)

      call dlg_phase_density(lam, phase, density, status)
   end function c_phase_density

   integer(c_int) function c_fit_phases(n, amplitude, tev, start, points, tolerance, &
                                        max_evaluations, lam, report) result(status) &
      bind(c, name="dlg_fit_phases")
      integer(c_int), value :: n, points, max_evaluations
      real(c_double), intent(in) :: amplitude(n)
      real(c_double), value :: tev, tolerance
      real(c_double), intent(in), optional :: start(n)
      real(c_double), intent(out) :: lam(n)
      type(dlg_fit_report), intent(out), optional :: report
      real(c_double), allocatable :: given_tolerance
      integer, allocatable :: given_points, budget

      if (points /= 0) given_points = points
      if (tolerance /= 0) given_tolerance = tolerance
      if (max_evaluations /= 0) budget = max_evaluations
      call dlg_fit_phases(amplitude, tev, lam, status, report, start, given_points, &
                          given_tolerance, budget)
   end function c_fit_phases

   integer(c_int) function c_phase_histograms(n, waves, phase, bins, share) result(status) &
      bind(c, name="dlg_phase_histograms")
      integer(c_int), value :: n, waves, bins
      real(c_double), intent(in) :: phase(n, waves)
      real(c_double), intent(out) :: share(bins, n)

      call dlg_phase_histograms(phase, share, status)
   end function c_phase_histograms

   integer(c_int) function c_fit_histogram(bins, share, lam, divergence) result(status) &
      bind(c, name="dlg_fit_histogram")
      integer(c_int), value :: bins
      real(c_double), intent(in) :: share(bins)
      real(c_double), intent(out) :: lam, divergence

      call dlg_fit_histogram(share, lam, divergence, status)
   end function c_fit_histogram

   integer(c_int) function c_divergence(bins, p, q, divergence) result(status) &
      bind(c, name="dlg_divergence")
      integer(c_int), value :: bins
      real(c_double), intent(in) :: p(bins), q(bins)
      real(c_double), intent(out) :: divergence

      call dlg_divergence(p, q, divergence, status)
   end function c_divergence

end module dlg_c_phase_laws
