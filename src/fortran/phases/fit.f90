!> The fit of one lambda to each component, so that X follows the target (Alford 3.3.1).
module dlg_fit
   use, intrinsic :: iso_c_binding, only: c_double, c_int
   use dlg_base, only: dp, int64, is_finite, dlg_ok, dlg_bad_size, dlg_bad_value, dlg_beyond_x_max
   use dlg_fit_cost, only: phase_cost, set_up_cost, lam_for_mean
   use dlg_minimizer, only: dlg_subplex
   use dlg_modified_gaussian, only: least_lam, most_lam
   use dlg_target, only: dlg_target_moments, in_sigmas, tev_status
   use dlg_tilted_law, only: untilted, cosine_moments, tilt_for_mean
   implicit none(type, external)
   private
   public :: dlg_fit_phases, dlg_fit_report, lam_status

   type, bind(c) :: dlg_fit_report
      real(c_double) :: cost = 0
      !> Of X under the fitted phases, in sigmas.
      real(c_double) :: mean = 0, std = 0
      integer(c_int) :: evaluations = 0
   end type dlg_fit_report

contains

   !> With the status dlg_budget_spent, `lam` and `report` still hold the best fit found.
   subroutine dlg_fit_phases(amplitude, tev, lam, status, report, start, points, tolerance, &
                             max_evaluations)
      !> Of the response, in any unit.
      real(dp), intent(in) :: amplitude(:), tev
      real(dp), intent(out) :: lam(:)
      integer, intent(out) :: status
      type(dlg_fit_report), intent(out), optional :: report
      !> The default gives each cos(e) its mean under the joint law. A poor start, such as
      !> lambda = 2 everywhere, can end in a false minimum.
      real(dp), intent(in), optional :: start(:)
      !> Values of s in the cost: an odd number, 101 by default.
      integer, intent(in), optional :: points
      !> The search stops when cycles lower the cost by less than this share. The default is 3e-3.
      real(dp), intent(in), optional :: tolerance
      !> The default is 20,000 and 2,000 more for each component.
      integer, intent(in), optional :: max_evaluations
      type(phase_cost) :: cost
      type(dlg_fit_report) :: found
      real(dp), allocatable :: a(:), mean(:), variance(:)
      real(dp) :: wanted, std, theta, gain
      integer :: ns, budget

      ns = 101
      if (present(points)) ns = points
      gain = 3.0e-3_dp
      if (present(tolerance)) gain = tolerance
      budget = 20000 + 2000*min(size(lam), 1000000)
      if (present(max_evaluations)) budget = max_evaluations

      status = merge(dlg_ok, dlg_bad_size, size(lam) == size(amplitude))
      if (ns < 3 .or. mod(ns, 2) == 0) status = dlg_bad_value
      if (status == dlg_ok .and. present(start)) status = lam_status(start, size(lam))
      if (status == dlg_ok) call in_sigmas(amplitude, a, status)
      if (status == dlg_ok) status = tev_status(tev)
      if (status /= dlg_ok) return
      a = coarse(a)
      call dlg_target_moments(coarse(tev), wanted, std, status)
      if (status /= dlg_ok) return
      status = dlg_beyond_x_max
      if (wanted >= 0.999_dp*sum(a)) return
      call set_up_cost(cost, a, coarse(tev), ns, status)
      if (status /= dlg_ok) return

      if (present(start)) then
         lam = start
      else
         call tilt_for_mean(untilted(a), cost%hot, wanted, 1.0e-6_dp, theta, mean, variance)
         lam = lam_for_mean(cost, mean)
      end if
      ! A component with no amplitude has no say, so its bounds pin it to the uniform law.
      call dlg_subplex(cost, lam, found%cost, status, lower=merge(least_lam, most_lam, a > 0), &
                       upper=0*a + most_lam, step=0.3_dp*lam, tolerance=1.0e-6_dp, &
                       least_gain=gain, max_evaluations=budget, evaluations=found%evaluations)
      call cosine_moments(untilted(a, lam), cost%hot, 0.0_dp, mean, variance)
      found%mean = sum(a*mean)
      found%std = sqrt(sum(a**2*variance))
      if (present(report)) report = found
   end subroutine dlg_fit_phases

   !> Rounded to 30 bits. The search turns a change in the last bit into another path, so without
   !> this, callers who round differently would get other waves from one seed.
   elemental real(dp) function coarse(x)
      real(dp), intent(in) :: x

      coarse = transfer(shiftl(shiftr(transfer(x, 0_int64) + 2_int64**22, 23), 23), x)
   end function coarse

   !> Whether these are n lambdas within the law's bounds.
   pure integer function lam_status(lam, n) result(status)
      real(dp), intent(in) :: lam(:)
      integer, intent(in) :: n

      status = dlg_bad_size
      if (size(lam) /= n) return
      status = dlg_bad_value
      if (.not. all(is_finite(lam))) return
      if (all(lam >= least_lam .and. lam <= most_lam)) status = dlg_ok
   end function lam_status

end module dlg_fit
