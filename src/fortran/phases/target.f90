!> The target: how rare the extreme is, and Alford's law for it. All values are in sigmas.
!>
!> The law is that of the largest of m normal samples, Phi(x)^m, with m = 1 / (1 - Phi(TEV)).
!> With `crest` it is that of the largest crest, exp(-n exp(-x^2 / 2)), with n = exp(TEV^2 / 2).
module dlg_target
   use dlg_base, only: dp, pi, is_finite, all_finite, largest_size, is_positive, dlg_ok, &
                       dlg_bad_size, dlg_bad_value, dlg_bad_amplitudes, dlg_bad_tev, &
                       dlg_short_exposure
   implicit none(type, external)
   private
   public :: dlg_tev_from_exposure, dlg_target_law, dlg_target_cf, dlg_target_moments
   public :: tev_status, in_sigmas, target_quantile, target_log_cdf, crest_density

   !> m overflows a little above 37.
   real(dp), parameter :: largest_tev = 30
   real(dp), parameter :: fewest_cycles = 3
   integer, parameter :: points = 400

contains

   !> The most probable largest value in `exposure` seconds, or the one exceeded with
   !> probability `risk`. m0 and m2 are the response's moments in encounter frequency.
   pure subroutine dlg_tev_from_exposure(exposure, m0, m2, tev, status, risk)
      real(dp), intent(in) :: exposure, m0, m2
      real(dp), intent(out) :: tev
      integer, intent(out) :: status
      real(dp), intent(in), optional :: risk
      real(dp) :: cycles

      tev = 0
      status = dlg_bad_value
      if (.not. (is_positive(exposure) .and. is_positive(m0) .and. is_finite(m2))) return
      if (present(risk)) then
         if (.not. (is_positive(risk) .and. is_positive(1 - risk))) return
      end if
      status = dlg_short_exposure
      cycles = exposure*sqrt(max(m2, 0.0_dp)/m0)/(2*pi)
      if (cycles < fewest_cycles) return
      if (present(risk)) cycles = -cycles/log_one_minus(risk)
      if (cycles <= 1) return
      tev = sqrt(2*log(cycles))
      status = tev_status(tev)
   end subroutine dlg_tev_from_exposure

   pure integer function tev_status(tev) result(status)
      real(dp), intent(in) :: tev

      status = dlg_bad_tev
      if (.not. is_positive(tev)) return
      if (tev <= largest_tev) status = dlg_ok
   end function tev_status

   !> Response amplitudes divided by their sigma.
   pure subroutine in_sigmas(amplitude, a, status)
      real(dp), intent(in) :: amplitude(:)
      real(dp), allocatable, intent(out) :: a(:)
      integer, intent(out) :: status
      real(dp) :: largest

      status = dlg_bad_size
      if (size(amplitude) < 1) return
      status = dlg_bad_amplitudes
      if (.not. all_finite(amplitude)) return
      largest = largest_size(amplitude)
      if (any(amplitude < 0) .or. largest <= 0) return
      status = dlg_ok
      a = amplitude/largest
      a = a/sqrt(sum(a**2)/2)
   end subroutine in_sigmas

   !> The density and the distribution function at x.
   pure subroutine dlg_target_law(tev, x, density, status, cdf)
      real(dp), intent(in) :: tev, x(:)
      real(dp), intent(out) :: density(:)
      integer, intent(out) :: status
      real(dp), intent(out), optional :: cdf(:)
      real(dp) :: m, log_phi
      integer :: i

      status = dlg_bad_size
      if (size(density) /= size(x)) return
      if (present(cdf)) then
         if (size(cdf) /= size(x)) return
      end if
      status = dlg_bad_value
      if (.not. all(is_finite(x))) return
      status = tev_status(tev)
      if (status /= dlg_ok) return
      m = 1/upper_tail(tev)
      do i = 1, size(x)
         log_phi = log_normal_cdf(x(i))
         density(i) = m/sqrt(2*pi)*exp((m - 1)*log_phi - x(i)**2/2)
         if (present(cdf)) cdf(i) = exp(m*log_phi)
      end do
   end subroutine dlg_target_law

   !> The characteristic function at s, in 1/sigma (Alford's Eq. 3.10).
   pure subroutine dlg_target_cf(tev, s, psi, status)
      real(dp), intent(in) :: tev, s(:)
      complex(dp), intent(out) :: psi(:)
      integer, intent(out) :: status
      real(dp) :: x(points), weight(points), dx
      complex(dp) :: turn, total
      integer :: i, k

      status = dlg_bad_size
      if (size(psi) /= size(s)) return
      status = dlg_bad_value
      if (.not. all(is_finite(s))) return
      call quadrature(tev, x, weight, status)
      if (status /= dlg_ok) return
      dx = (x(points) - x(1))/(points - 1)
      psi = 0
      do k = 1, size(s)
         ! Beyond this the rule aliases, and the true value is below rounding.
         if (abs(s(k))*dx > pi) cycle
         turn = exp(cmplx(0, s(k)*dx, dp))
         total = 0
         do i = points, 1, -1
            total = total*turn + weight(i)
         end do
         psi(k) = total*exp(cmplx(0, s(k)*x(1), dp))
      end do
   end subroutine dlg_target_cf

   pure subroutine dlg_target_moments(tev, mean, std, status)
      real(dp), intent(in) :: tev
      real(dp), intent(out) :: mean, std
      integer, intent(out) :: status
      real(dp) :: x(points), weight(points)

      call quadrature(tev, x, weight, status)
      if (status /= dlg_ok) return
      mean = sum(weight*x)
      std = sqrt(sum(weight*(x - mean)**2))
   end subroutine dlg_target_moments

   pure subroutine quadrature(tev, x, weight, status)
      real(dp), intent(in) :: tev
      real(dp), intent(out) :: x(points), weight(points)
      integer, intent(out) :: status
      real(dp) :: low, high
      integer :: i

      status = tev_status(tev)
      if (status /= dlg_ok) return
      low = target_quantile(tev, -35.0_dp, .false.)
      high = target_quantile(tev, -1.0e-15_dp, .false.)
      x = [(low + (high - low)*i/(points - 1), i=0, points - 1)]
      call dlg_target_law(tev, x, weight, status)
      weight = weight/sum(weight)
   end subroutine quadrature

   pure real(dp) function target_log_cdf(tev, x, crest)
      real(dp), intent(in) :: tev, x
      logical, intent(in) :: crest

      if (crest) then
         target_log_cdf = log(max(exp(-crests_above(tev, x)) - no_crest(tev), tiny(x)) &
                              /(1 - no_crest(tev)))
      else
         target_log_cdf = log_normal_cdf(x)/upper_tail(tev)
      end if
   end function target_log_cdf

   elemental real(dp) function crest_density(tev, x)
      real(dp), intent(in) :: tev, x

      crest_density = x*crests_above(tev, x)*exp(-crests_above(tev, x))/(1 - no_crest(tev))
   end function crest_density

   !> Capped where the chance of none is next to zero, so that it does not underflow.
   elemental real(dp) function crests_above(tev, x)
      real(dp), intent(in) :: tev, x

      crests_above = min(exp((tev**2 - max(x, 0.0_dp)**2)/2), 600.0_dp)
   end function crests_above

   elemental real(dp) function no_crest(tev)
      real(dp), intent(in) :: tev

      no_crest = exp(-crests_above(tev, 0.0_dp))
   end function no_crest

   !> The x at which the logarithm of the distribution function is `log_p`, to 1e-7.
   pure real(dp) function target_quantile(tev, log_p, crest) result(x)
      real(dp), intent(in) :: tev, log_p
      logical, intent(in) :: crest
      real(dp) :: wanted, step
      integer :: i

      if (crest) then
         wanted = -log(no_crest(tev) + exp(log_p)*(1 - no_crest(tev)))
         x = sqrt(max(tev**2 - 2*log(wanted), 0.0_dp))
         return
      end if
      wanted = log_p*upper_tail(tev)
      x = tev
      step = 8
      do i = 1, 27
         x = x + merge(step, -step, log_normal_cdf(x) < wanted)
         step = step/2
      end do
   end function target_quantile

   elemental real(dp) function upper_tail(x)
      real(dp), intent(in) :: x

      upper_tail = erfc(x/sqrt(2.0_dp))/2
   end function upper_tail

   !> Accurate in both tails: m passes 1e11 at a TEV of 7.
   elemental real(dp) function log_normal_cdf(x)
      real(dp), intent(in) :: x

      if (x < 0) then
         log_normal_cdf = log(erfc_scaled(-x/sqrt(2.0_dp))/2) - x**2/2
      else
         log_normal_cdf = log_one_minus(upper_tail(x))
      end if
   end function log_normal_cdf

   elemental real(dp) function log_one_minus(p)
      real(dp), intent(in) :: p

      if (p < 1.0e-4_dp) then
         log_one_minus = -p*(1 + p*(1/2.0_dp + p*(1/3.0_dp + p/4)))
      else
         log_one_minus = log(1 - p)
      end if
   end function log_one_minus

end module dlg_target
