!> The law of X = sum a cos(e) when independent phases are tilted by exp(theta X).
!>
!> Before the tilt a phase is uniform or modified Gaussian. The quadrature here is in the phase
!> itself and good to about 1e-8: the samplers need more than the q* rule gives. Tilted uniform
!> phases have von Mises' law, for which series are as good and far quicker, within their limits.
module dlg_tilted_law
   use dlg_base, only: dp, pi
   use dlg_dispatch, only: kernel_set
   use dlg_modified_gaussian, only: gaussian_height, uniform_height
   use dlg_products_plain, only: lanes
   use dlg_von_mises_plain, only: bessel_limit, cumulants
   implicit none(type, external)
   private
   public :: phase_laws, untilted, subset, cosine_moments, tilt_for_mean, centred_cf

   !> A density is followed until it has fallen by this exponent.
   real(dp), parameter :: depth = 22

   !> Each density is uniform + gaussian exp(-precision e^2 / 2), times exp(bias cos e).
   type :: phase_laws
      real(dp), allocatable :: a(:), uniform(:), gaussian(:), precision(:), bias(:)
      !> Whether to use the series. No phase may then have a Gaussian part.
      logical :: by_series = .false.
   end type phase_laws

contains

   !> Uniform phases, or modified Gaussian ones if `lam` is given.
   pure type(phase_laws) function untilted(a, lam) result(laws)
      real(dp), intent(in) :: a(:)
      real(dp), intent(in), optional :: lam(:)

      if (present(lam)) then
         laws = phase_laws(a, uniform_height(lam), gaussian_height(lam), 1/lam**2, 0*a)
      else
         laws = phase_laws(a, 0*a + 1/(2*pi), 0*a, 0*a, 0*a)
      end if
   end function untilted

   pure type(phase_laws) function subset(laws, which)
      type(phase_laws), intent(in) :: laws
      integer, intent(in) :: which(:)

      allocate (subset%a(size(which)), subset%uniform(size(which)), &
                subset%gaussian(size(which)), subset%precision(size(which)), &
                subset%bias(size(which)))
      subset%a = laws%a(which)
      subset%uniform = laws%uniform(which)
      subset%gaussian = laws%gaussian(which)
      subset%precision = laws%precision(which)
      subset%bias = laws%bias(which)
      subset%by_series = laws%by_series
   end function subset

   !> The mean and the variance of each cos(e).
   subroutine cosine_moments(laws, hot, theta, mean, variance)
      type(phase_laws), intent(in) :: laws
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in) :: theta
      real(dp), allocatable, intent(out) :: mean(:), variance(:)
      real(dp), allocatable :: drop(:, :), weight(:, :), kappa(:), mass(:)
      real(dp) :: spread(lanes), centre(lanes)
      integer :: first, last, m, i

      allocate (mean, variance, mass, kappa, mold=laws%a)
      kappa(:) = theta*laws%a + laws%bias
      if (laws%by_series) call hot%bessel_moments(size(kappa), kappa, mass, mean, variance)
      do first = 1, size(laws%a), lanes
         last = min(first + lanes - 1, size(laws%a))
         if (laws%by_series .and. all(kappa(first:last) <= bessel_limit)) cycle
         call nodes(laws, hot, first, theta, 0.0_dp, m, drop, weight, centre)
         spread = 0
         do i = 1, m
            spread = spread + weight(:lanes, i)*(drop(:lanes, i) - centre)**2
         end do
         mean(first:last) = 1 - centre(:last - first + 1)
         variance(first:last) = spread(:last - first + 1)
      end do
   end subroutine cosine_moments

   !> The least tilt that lifts the mean of X to `wanted`, within `tolerance` standard deviations,
   !> and the moments of each cos(e) under it. `wanted` must lie below x_max.
   subroutine tilt_for_mean(laws, hot, wanted, tolerance, theta, mean, variance)
      type(phase_laws), intent(in) :: laws
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in) :: wanted, tolerance
      real(dp), intent(out) :: theta
      real(dp), allocatable, intent(out) :: mean(:), variance(:)
      real(dp) :: short, slope
      integer :: i

      ! The mean is concave in theta, so Newton's steps come up from below. Uniform phases have
      ! mean 0 and variance 1, which gives the first step for nothing.
      theta = merge(0.0_dp, max(wanted - sum(laws%a*laws%bias)/2, 0.0_dp), &
                    any(laws%gaussian > 0))
      do i = 1, 100
         call cosine_moments(laws, hot, theta, mean, variance)
         short = wanted - sum(laws%a*mean)
         slope = sum(laws%a**2*variance)
         if (short < tolerance*sqrt(slope) .or. i == 100) return
         theta = theta + short/slope
      end do
   end subroutine tilt_for_mean

   !> The characteristic function of X minus its mean, at s = ds, 2 ds, ... n ds.
   function centred_cf(laws, hot, theta, ds, n) result(psi)
      type(phase_laws), intent(in) :: laws
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in) :: theta, ds
      integer, intent(in) :: n
      complex(dp) :: psi(n)

      if (laws%by_series) then
         psi = cf_by_series(laws, hot, theta, ds, n)
      else
         psi = cf_by_quadrature(laws, hot, theta, ds, n)
      end if
   end function centred_cf

   !> The slight components share one series of cumulants, and the larger have a series each.
   function cf_by_series(laws, hot, theta, ds, n) result(psi)
      type(phase_laws), intent(in) :: laws
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in) :: theta, ds
      integer, intent(in) :: n
      complex(dp) :: psi(n)
      ! Limits of the cumulants. The second is met only at the last s, where the whole is 1e-6.
      real(dp), parameter :: slight_kappa = 0.7_dp, slight_z = 1.2_dp
      real(dp), allocatable :: u(:), kappa(:), mass(:), mean(:), variance(:)
      integer, allocatable :: rest(:)
      real(dp) :: s(4*((n + 3)/4)), z(size(s), 2), sums(2:cumulants), k, reach
      integer :: j, slight, large, left

      ! Those that are slight fill u and kappa from the front, and the larger ones from the back.
      allocate (u, kappa, mold=laws%a)
      allocate (rest(size(u)))
      slight = 0
      large = size(u) + 1
      left = 0
      do j = 1, size(u)
         k = theta*laws%a(j) + laws%bias(j)
         reach = n*ds*laws%a(j)
         if (reach < 1.0e-8_dp) cycle
         if (k <= slight_kappa .and. k**2 + reach**2 <= slight_z**2) then
            slight = slight + 1
            u(slight) = reach
            kappa(slight) = k
         else if (k**2 + reach**2 <= bessel_limit**2) then
            large = large - 1
            u(large) = reach
            kappa(large) = k
         else
            left = left + 1
            rest(left) = j
         end if
      end do
      allocate (mass, mean, variance, mold=u(large:))
      call hot%bessel_moments(size(mass), kappa(large:), mass, mean, variance)
      s = [(real(min(j, n), dp)/n, j=1, size(s))]
      z(:, 1) = 1
      z(:, 2) = 0
      call hot%times_bessel(size(mass), u(large:), kappa(large:), mass, size(s), s, z)
      call hot%cumulant_sums(slight, u, kappa, sums)
      psi = 0
      do j = cumulants, 2, -1
         psi = (psi + sums(j))*cmplx(0, s(:n), dp)
      end do
      psi = (psi - sum(u(large:)*mean))*cmplx(0, s(:n), dp)
      ! The limit keeps the exponential from underflow.
      psi = exp(cmplx(max(real(psi), -200.0_dp), aimag(psi), dp))*cmplx(z(:n, 1), z(:n, 2), dp)
      if (left > 0) psi = psi*cf_by_quadrature(subset(laws, rest(:left)), hot, theta, ds, n)
   end function cf_by_series

   function cf_by_quadrature(laws, hot, theta, ds, n) result(psi)
      type(phase_laws), intent(in) :: laws
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in) :: theta, ds
      integer, intent(in) :: n
      complex(dp) :: psi(n)
      real(dp), allocatable :: drop(:, :), weight(:, :), cosine(:), sine(:), part(:, :, :)
      real(dp) :: a(lanes), centre(lanes)
      integer :: first, m, i

      allocate (part(lanes, 2, n), cosine(0), sine(0))
      part(:, 1, :) = 1
      part(:, 2, :) = 0
      do first = 1, size(laws%a), lanes
         a = in_lanes(laws%a, first, 0.0_dp)
         if (maxval(a) <= 0) cycle
         call nodes(laws, hot, first, theta, n*ds, m, drop, weight, centre)
         do i = 1, m
            drop(:, i) = ds*a*(centre - drop(:lanes, i))
         end do
         if (size(cosine) < lanes*m) then
            deallocate (cosine, sine)
            allocate (cosine(lanes*m), sine(lanes*m))
         end if
         call hot%unit_circle(lanes*m, drop, cosine, sine)
         call hot%times_quadrature(m, n, weight, cosine, sine, part)
      end do
      psi = product(cmplx(part(:, 1, :), part(:, 2, :), dp), 1)
   end function cf_by_quadrature

   !> m nodes of drop = 1 - cos(e), their weights and their mean, for the components from `first`
   !> on. They are close enough to integrate exp(i s a cos e) up to s_max.
   subroutine nodes(laws, hot, first, theta, s_max, m, drop, weight, centre)
      type(phase_laws), intent(in) :: laws
      type(kernel_set), intent(in) :: hot
      integer, intent(in) :: first
      real(dp), intent(in) :: theta, s_max
      integer, intent(out) :: m
      real(dp), allocatable, intent(inout) :: drop(:, :), weight(:, :)
      real(dp), intent(out) :: centre(lanes)
      real(dp), parameter :: none(lanes) = 0
      real(dp), dimension(lanes) :: a, kappa, precision, height, flat_reach, reach, mass
      integer :: flat, bump, i

      a = in_lanes(laws%a, first, 0.0_dp)
      kappa = theta*a + in_lanes(laws%bias, first, 0.0_dp)
      precision = in_lanes(laws%precision, first, 0.0_dp)
      height = in_lanes(laws%gaussian, first, 0.0_dp)
      flat_reach = reach_of(kappa, none)
      flat = node_count(flat_reach, kappa, a*s_max)
      reach = reach_of(kappa, precision)
      bump = 0
      if (any(height > 0)) bump = max(24, node_count(reach, kappa + precision, a*s_max))
      m = flat + bump + min(bump, 1)
      if (allocated(drop)) then
         if (size(drop, 2) < m) deallocate (drop, weight)
      end if
      if (.not. allocated(drop)) allocate (drop(lanes, m), weight(lanes, m))

      call hot%bump_nodes(flat, flat_reach, in_lanes(laws%uniform, first, 1.0_dp), kappa, none, &
                          drop, weight)
      if (bump > 0) then
         call hot%bump_nodes(bump, reach, height, kappa, precision, drop(:, flat + 1:), &
                             weight(:, flat + 1:))
         ! The Gaussian is cut off with a slope at pi: Euler and Maclaurin's end correction.
         drop(:, m) = 2
         weight(:, m) = -(pi/bump)**2/24*pi*precision*height &
                        *exp(-min(2*kappa + precision*pi**2/2, 200.0_dp))
      end if
      mass = 0
      do i = 1, m
         mass = mass + weight(:lanes, i)
      end do
      mass = 1/mass
      centre = 0
      do i = 1, m
         weight(:lanes, i) = weight(:lanes, i)*mass
         centre = centre + weight(:lanes, i)*drop(:lanes, i)
      end do
   end subroutine nodes

   !> A phase beyond which the density is negligible, from 1 - cos e >= 2 e^2 / pi^2.
   elemental real(dp) function reach_of(kappa, precision)
      real(dp), intent(in) :: kappa, precision

      reach_of = pi*sqrt(depth/max(2*kappa + precision*pi**2/2, depth))
   end function reach_of

   !> The midpoint rule is exact up to the harmonic 2 pi / step. The density needs harmonics up to
   !> about 6 sqrt(sharpness), and exp(i u cos e) a little more than u sin e.
   pure integer function node_count(reach, sharpness, u)
      real(dp), intent(in) :: reach(lanes), sharpness(lanes), u(lanes)
      real(dp) :: rate(lanes)

      rate = u*min(reach, 1.0_dp)
      node_count = ceiling(maxval(reach*(rate + 6*sqrt(sharpness + rate/2) + 5.9_dp))/(2*pi))
   end function node_count

   pure function in_lanes(values, first, padding) result(chunk)
      real(dp), intent(in) :: values(:), padding
      integer, intent(in) :: first
      real(dp) :: chunk(lanes)
      integer :: n

      n = min(lanes, size(values) - first + 1)
      chunk = padding
      chunk(:n) = values(first:first + n - 1)
   end function in_lanes

end module dlg_tilted_law
