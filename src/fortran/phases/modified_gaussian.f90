!> Alford's modified Gaussian phase law, and the q*-corrected trapezoid rule for the
!> characteristic function of its cosine (her sections 3.2, 3.3 and 4.4).
module dlg_modified_gaussian
   use dlg_base, only: dp, pi, is_finite, is_positive, dlg_ok, dlg_bad_size, dlg_bad_value, &
                       dlg_no_memory, dlg_aborted
   use dlg_dispatch, only: kernel_set, kernels
   use dlg_interrupts, only: interrupted
   implicit none(type, external)
   private
   public :: dlg_phase_density, dlg_phase_cf
   public :: qstar_rule, new_rule, rule_weights, gaussian_height, uniform_height, phase_cdf

   real(dp), parameter, public :: least_lam = 0.001_dp, most_lam = 10
   !> The rule's error is then below 1.3e-4 at u = 0.7.
   integer, parameter, public :: usual_ordinates = 1001

   !> What the rule needs of its ordinates y = cos(e), whatever lambda is.
   type :: qstar_rule
      real(dp), allocatable :: y(:), half_square(:), dy_over_root(:)
   end type qstar_rule

contains

   elemental real(dp) function gaussian_height(lam)
      real(dp), intent(in) :: lam

      gaussian_height = 1/(lam*sqrt(2*pi))
   end function gaussian_height

   !> The Gaussian's mass beyond +-pi, spread evenly (Eq. 3.6).
   elemental real(dp) function uniform_height(lam)
      real(dp), intent(in) :: lam

      uniform_height = 0
      if (lam > 0.15_dp) uniform_height = erfc(pi/(lam*sqrt(2.0_dp)))/(2*pi)
   end function uniform_height

   elemental real(dp) function phase_cdf(lam, phase)
      real(dp), intent(in) :: lam, phase

      phase_cdf = (1 + erf(phase/(lam*sqrt(2.0_dp))))/2 + uniform_height(lam)*phase
   end function phase_cdf

   !> Eq. 3.7. It is zero outside -pi to pi.
   pure subroutine dlg_phase_density(lam, phase, density, status)
      real(dp), intent(in) :: lam, phase(:)
      real(dp), intent(out) :: density(:)
      integer, intent(out) :: status

      status = dlg_bad_size
      if (size(density) /= size(phase)) return
      status = dlg_bad_value
      if (.not. (is_positive(lam) .and. all(is_finite(phase)))) return
      status = dlg_ok
      density = gaussian_height(lam)*exp(-(phase/lam)**2/2) + uniform_height(lam)
      where (abs(phase) > pi) density = 0
   end subroutine dlg_phase_density

   !> E[exp(i u cos e)] by the q* rule (Eq. 4.19, with the sign of the exponent corrected).
   subroutine dlg_phase_cf(lam, u, psi, status, ordinates)
      real(dp), intent(in) :: lam, u(:)
      complex(dp), intent(out) :: psi(:)
      integer, intent(out) :: status
      integer, intent(in), optional :: ordinates
      type(qstar_rule) :: rule
      type(kernel_set) :: hot
      real(dp), allocatable :: weight(:), cosine(:), sine(:)
      integer :: n, k, failure

      n = usual_ordinates
      if (present(ordinates)) n = ordinates
      status = dlg_bad_size
      if (size(psi) /= size(u)) return
      status = dlg_bad_value
      if (.not. (is_positive(lam) .and. all(is_finite(u)) .and. n >= 3)) return
      allocate (weight(n), cosine(n), sine(n), stat=failure)
      status = merge(dlg_ok, dlg_no_memory, failure == 0)
      if (failure /= 0) return
      hot = kernels()
      rule = new_rule(n)
      call rule_weights(rule, hot, lam, weight)
      do k = 1, size(u)
         if (interrupted()) status = dlg_aborted
         if (status /= dlg_ok) return
         call hot%unit_circle(n, u(k)*rule%y, cosine, sine)
         psi(k) = cmplx(sum(weight*cosine), sum(weight*sine), dp)
      end do
   end subroutine dlg_phase_cf

   pure type(qstar_rule) function new_rule(n) result(rule)
      integer, intent(in) :: n
      integer :: k

      allocate (rule%y(n), rule%dy_over_root(n), source=0.0_dp)
      do k = 1, n
         rule%y(k) = 2*real(k - 1, dp)/(n - 1) - 1
      end do
      rule%half_square = acos(rule%y)**2/2
      rule%dy_over_root(2:n - 1) = 2/((n - 1)*sqrt(1 - rule%y(2:n - 1)**2))
   end function new_rule

   !> The density of y is p(y) / sqrt(1 - y^2), infinite at both ends. There the root gives way to
   !> the one number q* that makes the weights sum to 1 (Eq. 4.18, with its missing bracket).
   subroutine rule_weights(rule, hot, lam, weight)
      type(qstar_rule), intent(in) :: rule
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in) :: lam
      real(dp), intent(out), contiguous :: weight(:)
      real(dp) :: ends(2), dy, interior, q_star
      integer :: n

      n = size(weight)
      dy = 2.0_dp/(n - 1)
      call hot%decay(n, rule%half_square, 1/lam**2, weight)
      weight = 2*(gaussian_height(lam)*weight + uniform_height(lam))
      ends = [weight(1), weight(n)]
      weight = weight*rule%dy_over_root
      interior = sum(weight)
      q_star = sum(ends)*(dy/2)/(1 - interior)
      weight([1, n]) = ends/q_star*(dy/2)
   end subroutine rule_weights

end module dlg_modified_gaussian
