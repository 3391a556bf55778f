!> The tables that make X follow the target, by acceptance and rejection.
!>
!> Phases are proposed from a mixture of tilts exp(theta X). The mixture is a function of X alone,
!> so given X the phases keep their untilted conditional law, whatever is accepted. Stronger tilts
!> cover the target's upper tail, which a single one misses as it nears x_max.
!>
!> Most components add little to the variance. These minor ones are drawn first and kept in
!> proportion to the chance that the major ones can complete them; then only the major ones are
!> drawn again until X is accepted. The law is that of plain rejection, for a fraction of the draws.
module dlg_rejection
   use dlg_base, only: dp, pi, dot, dlg_ok, dlg_beyond_x_max, dlg_low_acceptance, dlg_aborted
   use dlg_crests, only: chance_of_curvature
   use dlg_dispatch, only: kernel_set
   use dlg_draws_plain, only: law_columns
   use dlg_interrupts, only: interrupted
   use dlg_sorting, only: falling_exponents
   use dlg_target, only: dlg_target_law, target_quantile, target_log_cdf, crest_density
   use dlg_tilted_law, only: phase_laws, subset, cosine_moments, tilt_for_mean, centred_cf
   implicit none(type, external)
   private
   public :: tilt, rejection_plan, plan_rejection, envelope, chance_of_x, chance_of_minor

   !> The most of the target that may lie out of reach.
   real(dp), parameter :: most_cut = 0.01_dp
   integer, parameter :: cells = 512, most_tilts = 48, most_harmonics = 2048
   !> A tilt serves within this many standard deviations of its mean.
   real(dp), parameter :: window = 5

   type :: tilt
      real(dp) :: theta = 0, mean = 0, std = 0, minor_mean = 0, minor_std = 0
      !> The chance of drawing this tilt or an earlier one.
      real(dp) :: cumulative = 1
      real(dp), allocatable :: major_law(:, :), minor_law(:, :)
      !> The chance of accepting X, on the grid.
      real(dp), allocatable :: accept(:)
      !> A Fourier series in the minor sum, of step ds, for the chance of keeping it.
      complex(dp), allocatable :: keep(:)
      real(dp) :: ds = 0
   end type tilt

   type :: rejection_plan
      !> Components, major ones first, and their amplitudes in that order.
      integer, allocatable :: order(:)
      real(dp), allocatable :: a(:)
      integer :: majors = 0
      real(dp) :: low = 0, dx = 0
      !> The share of the target out of reach, and of plain proposals that would be accepted.
      real(dp) :: cut = 0, acceptance = 1
      type(tilt), allocatable :: tilts(:)
   end type rejection_plan

contains

   subroutine plan_rejection(plan, laws, hot, tev, crest, status)
      type(rejection_plan), intent(out) :: plan
      type(phase_laws), intent(in) :: laws
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in) :: tev
      !> Whether X is to be the height of the largest crest.
      logical, intent(in) :: crest
      integer, intent(out) :: status
      type(phase_laws) :: major, minor
      real(dp), allocatable :: mean(:), variance(:), g(:, :), weight(:)
      real(dp) :: high, foot, theta, mass, x(0:cells), f(0:cells)
      integer :: i, k

      ! The last 2 % below x_max would take ever stronger tilts for next to no probability.
      high = min(target_quantile(tev, -1.0e-9_dp, crest), 0.98_dp*sum(laws%a))
      plan%cut = 1 - exp(target_log_cdf(tev, high, crest))
      status = dlg_beyond_x_max
      if (plan%cut > most_cut) return
      plan%low = max(target_quantile(tev, -25.0_dp, crest), -0.98_dp*sum(laws%a))
      plan%dx = (high - plan%low)/cells
      x = [(plan%low + i*plan%dx, i=0, cells)]
      if (crest) f = crest_density(tev, x)
      if (.not. crest) call dlg_target_law(tev, x, f, status)
      f([0, cells]) = 0

      call tilt_for_mean(laws, hot, target_quantile(tev, -0.5_dp, crest), 0.05_dp, theta, mean, &
                         variance)
      if (any(laws%bias > 0)) then  ! make up for the draws that their curvature will lose
         mass = sum(f)
         f = f/chance_of_curvature(laws%a, laws%bias, mean, variance, x)
         f = f*(mass/sum(f))
      end if
      call split(plan, laws%a**2*variance, 1/(maxval(f)*sqrt(2*pi)))
      plan%a = laws%a(plan%order)
      major = subset(laws, plan%order(:plan%majors))
      minor = subset(laws, plan%order(plan%majors + 1:))
      ! A tilt that is narrower than the target leaves its lower tail bare, so start further down.
      foot = target_quantile(tev, -9.0_dp, crest)
      if (sum(laws%a*mean) - 3*sqrt(sum(laws%a**2*variance)) > foot) then
         call tilt_for_mean(laws, hot, foot, 0.05_dp, theta, mean, variance)
      end if
      call climb(plan, laws, hot, theta, mean, variance, high)

      allocate (g(0:cells, size(plan%tilts)))
      status = dlg_aborted
      do k = 1, size(plan%tilts)
         if (interrupted()) return
         call invert(plan%tilts(k), major, minor, hot, x, g(:, k))
      end do
      call mix_tilts(plan, f, g, weight)
      status = merge(dlg_low_acceptance, dlg_ok, plan%cut > most_cut)
      if (status /= dlg_ok) return
      do k = 1, size(plan%tilts)
         call plan_minor_stage(plan%tilts(k), hot, plan%low, plan%dx, weight(k))
         plan%tilts(k)%major_law = envelope(major, plan%tilts(k)%theta)
         plan%tilts(k)%minor_law = envelope(minor, plan%tilts(k)%theta)
      end do
      plan%tilts%cumulative = [(sum(weight(:k))/sum(weight), k=1, size(weight))]
   end subroutine plan_rejection

   !> Order the components by their variance, and cut where the expected draws are fewest.
   pure subroutine split(plan, variance, target_std)
      type(rejection_plan), intent(inout) :: plan
      real(dp), intent(in) :: variance(:), target_std
      ! Fewer major components than this have a density too rough to invert cheaply.
      integer, parameter :: fewest = 32
      real(dp) :: total, held, draws, least
      integer :: n, j

      ! Coarse keys, so that rounding cannot change the order and with it the waves.
      n = size(variance)
      plan%order = falling_exponents(0.7_dp*variance**2 + tiny(held))
      plan%majors = n
      total = sum(variance)
      held = 0
      least = huge(least)
      do j = 1, n
         held = held + variance(plan%order(j))
         if (j < fewest .or. held < 0.2345_dp*total .or. (mod(j, 8) /= 0 .and. j < n)) cycle
         draws = (n - j)*sqrt(total/held) + j*max(sqrt(total)/target_std, 1.5_dp)
         if (draws < least) then
            least = draws
            plan%majors = j
         end if
      end do
   end subroutine split

   !> Tilts from theta up, their means about two standard deviations apart, until `high` is covered.
   subroutine climb(plan, laws, hot, theta, mean, variance, high)
      type(rejection_plan), intent(inout) :: plan
      type(phase_laws), intent(in) :: laws
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in) :: theta, high
      real(dp), allocatable, intent(inout) :: mean(:), variance(:)
      type(tilt) :: ladder(most_tilts)
      real(dp), dimension(size(laws%a)) :: square, minor_a, minor_square
      integer :: k

      square = laws%a**2
      minor_a = laws%a
      minor_a(plan%order(:plan%majors)) = 0
      minor_square = minor_a**2
      ladder(1)%theta = theta
      do k = 1, most_tilts
         associate (t => ladder(k))
            t%mean = dot(laws%a, mean)
            t%std = sqrt(dot(square, variance))
            t%minor_mean = dot(minor_a, mean)
            t%minor_std = sqrt(dot(minor_square, variance))
            if (t%std < 3*plan%dx .or. k == most_tilts) exit
            ladder(k + 1)%theta = t%theta + 2/t%std
            ! A skewed law reaches less far than its spread suggests. The next mean tells how far.
            call cosine_moments(laws, hot, ladder(k + 1)%theta, mean, variance)
            if (dot(laws%a, mean) > high) exit
         end associate
      end do
      plan%tilts = ladder(:k)
   end subroutine climb

   !> The density g of X under one tilt, from its characteristic function. That of the major
   !> components is left in `keep`.
   subroutine invert(t, major, minor, hot, x, g)
      type(tilt), intent(inout) :: t
      type(phase_laws), intent(in) :: major, minor
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in) :: x(:)
      real(dp), intent(out) :: g(:)
      complex(dp), allocatable :: psi(:)
      integer :: n

      t%ds = 2*pi/(16*t%std + min(4*maxval(major%a), 20/max(t%theta, 1.0_dp)))
      n = ceiling(7/(t%ds*max(sqrt(max(t%std**2 - t%minor_std**2, 0.0_dp)), t%std/20)))
      allocate (psi(0))
      do
         n = min(n, most_harmonics)
         psi = centred_cf(major, hot, t%theta, t%ds, n)
         if (all(abs(psi(n - n/8:)) < 1.0e-6_dp) .or. n == most_harmonics) exit
         n = 2*n
      end do
      t%keep = [(0.5_dp, 0.0_dp), psi]*t%ds/pi
      psi = t%keep*[(1.0_dp, 0.0_dp), centred_cf(minor, hot, t%theta, t%ds, n)]
      g = real(series_at(hot, psi, t%ds*(t%mean - x)))
      where (abs(x - t%mean) > window*t%std .or. g*t%std < 1.0e-6_dp) g = 0
   end subroutine invert

   !> Weigh the tilts so that their sum lies above the target's density f, and accept f over it.
   pure subroutine mix_tilts(plan, f, g, weight)
      type(rejection_plan), intent(inout) :: plan
      real(dp), intent(in) :: f(0:), g(0:, :)
      real(dp), allocatable, intent(out) :: weight(:)
      real(dp), parameter :: lightest = 1.0e-3_dp, heaviest = 500
      real(dp) :: cover(0:cells), accept(0:cells)
      integer :: i, k

      allocate (weight(size(g, 2)), source=lightest)
      do i = 0, cells
         k = maxloc(g(i, :), 1)
         if (g(i, k) > 0) weight(k) = max(weight(k), min(f(i)/g(i, k), heaviest))
      end do
      cover = max(matmul(g, weight), tiny(cover))
      accept = min(f, cover)/cover
      plan%cut = max(1 - sum(accept*cover)*plan%dx, plan%cut)
      if (plan%cut > most_cut) return
      plan%acceptance = (1 - plan%cut)/(sum(weight)*maxval(accept))
      accept = accept/maxval(accept)
      do k = 1, size(g, 2)
         allocate (plan%tilts(k)%accept(0:cells))
         plan%tilts(k)%accept(:) = merge(accept, 0.0_dp, g(:, k) > 0)
      end do
   end subroutine mix_tilts

   !> The chance of acceptance given the minor sum is `accept` convolved with the major density.
   !> It is scaled to peak near 1, and the tilt's weight makes up for the scale.
   subroutine plan_minor_stage(t, hot, low, dx, weight)
      type(tilt), intent(inout) :: t
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in) :: low, dx
      real(dp), intent(inout) :: weight
      real(dp) :: s(size(t%keep)), peak
      integer :: k

      s = [(k*t%ds, k=0, size(s) - 1)]
      t%keep = t%keep*dx*series_at(hot, cmplx(t%accept, kind=dp), -s*dx) &
               *exp(cmplx(0, s*(t%mean - low), dp))
      ! `accept` is linear between its points.
      t%keep(2:) = t%keep(2:)*(sin(s(2:)*dx/2)/(s(2:)*dx/2))**2
      peak = 1.02_dp*maxval(real(series_at(hot, t%keep, [(k*t%ds*t%minor_std/10, k=-60, 60)])))
      weight = weight*max(peak, 0.0_dp)
      if (peak > 0) t%keep = t%keep/peak
   end subroutine plan_minor_stage

   !> sum of c(k) exp(i (k - 1) angle).
   function series_at(hot, c, angle) result(total)
      type(kernel_set), intent(in) :: hot
      complex(dp), intent(in) :: c(:)
      real(dp), intent(in) :: angle(:)
      complex(dp) :: total(size(angle))
      real(dp) :: cosine(size(angle)), sine(size(angle)), z(size(angle), 2)

      call hot%unit_circle(size(angle), angle, cosine, sine)
      call hot%fourier_sum(size(c), c, size(angle), cosine, sine, z)
      total = cmplx(z(:, 1), z(:, 2), dp)
   end function series_at

   pure real(dp) function chance_of_minor(t, minor_sum) result(chance)
      type(tilt), intent(in) :: t
      real(dp), intent(in) :: minor_sum
      real(dp) :: angle
      complex(dp) :: turn, total
      integer :: k

      chance = 0
      angle = t%ds*(minor_sum - t%minor_mean)
      if (abs(angle) > pi) return
      turn = cmplx(cos(angle), sin(angle), dp)
      total = 0
      do k = size(t%keep), 1, -1
         total = total*turn + t%keep(k)
      end do
      chance = real(total)
   end function chance_of_minor

   pure real(dp) function chance_of_x(plan, t, x) result(chance)
      type(rejection_plan), intent(in) :: plan
      type(tilt), intent(in) :: t
      real(dp), intent(in) :: x
      real(dp) :: position
      integer :: i

      chance = 0
      position = (x - plan%low)/plan%dx
      if (position <= 0 .or. position >= cells) return
      i = int(position)
      chance = t%accept(i) + (position - i)*(t%accept(i + 1) - t%accept(i))
   end function chance_of_x

   !> The columns that `draw_tilted` takes.
   pure function envelope(laws, theta) result(law)
      type(phase_laws), intent(in) :: laws
      real(dp), intent(in) :: theta
      real(dp), allocatable :: law(:, :)

      allocate (law(size(laws%a), merge(law_columns, 2, any(laws%gaussian > 0))))
      law(:, 2) = 2*theta*laws%a + 2*laws%bias
      law(:, 1) = best_offset(law(:, 2))
      if (size(law, 2) == 2) return
      law(:, 4) = law(:, 2) + 2*laws%precision
      law(:, 3) = best_offset(law(:, 4))
      law(:, 5) = laws%gaussian*area(law(:, 3), law(:, 4))
      law(:, 5) = law(:, 5)/(law(:, 5) + laws%uniform*area(law(:, 1), law(:, 2)))
      law(:, 6) = laws%precision
   end function envelope

   !> exp(-slope v) lies under exp(offset - 1) / (offset + slope v). This offset fits best.
   elemental real(dp) function best_offset(slope)
      real(dp), intent(in) :: slope

      best_offset = (1 + 1/(sqrt(1 + slope**2) + slope))/2
   end function best_offset

   !> The mean of that envelope over the circle.
   elemental real(dp) function area(offset, slope)
      real(dp), intent(in) :: offset, slope

      area = exp(offset - 1)/sqrt(offset*(offset + slope))
   end function area

end module dlg_rejection
