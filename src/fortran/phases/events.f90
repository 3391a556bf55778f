!> Gaussian waves given an event of several responses at t = 0.
!>
!> A response at t = 0 is a linear form in the waves' standard normal coefficients. The values of a
!> few forms are drawn from their law at the event, and the coefficients are corrected to give them.
module dlg_events
   use dlg_base, only: dp, int32, int64, pi, dot, is_finite, is_positive, team_size, dlg_ok, &
                       dlg_bad_size, dlg_bad_value, dlg_bad_amplitudes, dlg_bad_tev, dlg_bad_target
   use dlg_dispatch, only: kernel_set, kernels
   use dlg_moments, only: is_moderate
   use dlg_slepian, only: crest_curvature
   use dlg_streams, only: new_stream, four_uniforms, stream_words
   implicit none(type, external)
   private
   public :: event, given_values, given_crossing, given_exit, draw_event

   !> The rarest event, in sigmas.
   real(dp), parameter :: furthest = 30
   !> A response is the same as earlier ones if they leave it this share of its sigma, and nearly
   !> the same up to `similar`. Its value then conflicts if it is so many of what is left away.
   real(dp), parameter :: same = 1.0e-7_dp, similar = 0.1_dp, conflict = 6

   type :: event
      !> Orthonormal forms, in which the responses are `factor` times independent unit variables z.
      real(dp), allocatable :: forms(:, :), factor(:, :)
      !> Each response's rate of change is drift z, plus a form that is independent of z.
      real(dp), allocatable :: drift(:, :), rates(:, :)
      !> The places z to draw from, the outward normal at each, and their running share.
      real(dp), allocatable :: z(:, :), normal(:, :), share(:)
      !> For a crossing: how many are expected, and its speed in sigmas if that is fixed.
      real(dp) :: crossings = 0, speed = 0
      !> Such events in a second, and for given values their distance from the mean in sigmas.
      real(dp) :: rate = 0, distance = 0
      !> The response that repeats earlier ones, if that was refused.
      integer :: repeated = 0
   end type event

contains

   !> Each response at its own value. The rate is that at which the sea gets as far in the
   !> direction of the most likely such wave.
   pure subroutine given_values(e, omega_e, amplitude, transfer, values, status)
      type(event), intent(out) :: e
      real(dp), intent(in) :: omega_e(:), amplitude(:), values(:)
      complex(dp), intent(in) :: transfer(:, :)
      integer, intent(out) :: status
      real(dp), allocatable :: mean(:)
      real(dp) :: left, own, sigma
      integer :: i

      call set_forms(e, omega_e, amplitude, transfer, status)
      if (status == dlg_ok .and. .not. all(is_moderate(values))) status = dlg_bad_value
      if (status /= dlg_ok) return
      allocate (e%z(size(values), 1), source=0.0_dp)
      do i = 1, size(values)
         left = values(i) - dot_product(e%factor(i, :), e%z(:, 1))
         own = e%factor(i, i)
         sigma = norm2(e%factor(i, :))
         if (abs(values(i)) > furthest*sigma) status = dlg_bad_tev
         if (own < similar*sigma .and. abs(left) > conflict*max(own, same*sigma)) then
            status = dlg_bad_target
            e%repeated = i
         end if
         if (status /= dlg_ok) return
         if (own > 0) e%z(i, 1) = left/own
      end do
      e%distance = norm2(e%z)
      if (e%distance > furthest) status = dlg_bad_tev
      if (status /= dlg_ok) return
      mean = e%forms(:, 1)
      if (e%distance > 0) mean = matmul(e%forms, e%z(:, 1))/e%distance
      e%rate = norm2(mean*[omega_e, omega_e])/(2*pi)*exp(-e%distance**2/2)
   end subroutine given_values

   !> One response passes a level, up for a `sense` of 1 and down for -1. The speed is the fastest
   !> of an exposure that has a crossing, or that which is exceeded with the chance `risk` above 0.
   pure subroutine given_crossing(e, omega_e, amplitude, transfer, level, sense, exposure, risk, &
                                  status)
      type(event), intent(out) :: e
      real(dp), intent(in) :: omega_e(:), amplitude(:), level, exposure, risk
      complex(dp), intent(in) :: transfer(:, :)
      integer, intent(in) :: sense
      integer, intent(out) :: status
      real(dp) :: faster

      status = dlg_bad_value
      if (abs(sense) /= 1 .or. .not. (is_positive(exposure) .and. is_moderate(exposure))) return
      if (.not. is_finite(risk)) return
      if (risk < 0 .or. risk >= 1) return
      call given_exit(e, omega_e, amplitude, transfer, reshape([level], [1, 1]), &
                      reshape([real(sense, dp)], [1, 1]), status)
      if (status /= dlg_ok) return
      e%crossings = e%rate*exposure
      if (risk <= 0) return
      faster = minus_log_of_rest(risk)
      if (faster >= e%crossings) status = dlg_bad_target
      if (status == dlg_ok) e%speed = sqrt(2*log(e%crossings/faster))
   end subroutine given_crossing

   !> The responses leave a safe region through one of the pieces of its boundary, in proportion to
   !> the rate through each. A piece has a point, and an outward normal as long as its area.
   pure subroutine given_exit(e, omega_e, amplitude, transfer, point, normal, status)
      type(event), intent(out) :: e
      real(dp), intent(in) :: omega_e(:), amplitude(:), point(:, :), normal(:, :)
      complex(dp), intent(in) :: transfer(:, :)
      integer, intent(out) :: status
      real(dp) :: free(size(point, 1), size(point, 1)), total, spread, ratio
      integer :: i, k, m

      m = size(point, 1)
      call set_forms(e, omega_e, amplitude, transfer, status)
      if (size(point, 2) < 1) status = dlg_bad_size
      if (status /= dlg_ok) return
      status = dlg_bad_value
      if (.not. (all(is_moderate(point)) .and. all(is_moderate(normal)))) return
      status = dlg_bad_target
      e%repeated = findloc([(e%factor(i, i) > 0, i=1, m)], .false., 1)
      if (e%repeated > 0) return
      e%z = point
      do i = 1, m
         do k = 1, i - 1
            e%z(i, :) = e%z(i, :) - e%factor(i, k)*e%z(k, :)
         end do
         e%z(i, :) = e%z(i, :)/e%factor(i, i)
      end do
      e%normal = normal
      free = matmul(transpose(e%rates), e%rates)
      allocate (e%share(size(point, 2)))
      total = 0
      do k = 1, size(e%share)
         e%share(k) = total
         if (norm2(e%z(:, k)) > furthest) cycle
         spread = sqrt(max(dot_product(normal(:, k), matmul(free, normal(:, k))), 0.0_dp))
         ratio = dot_product(normal(:, k), matmul(e%drift, e%z(:, k)))
         spread = max(spread, 1.0e-9_dp*abs(ratio))
         if (spread <= 0) cycle
         ratio = ratio/spread
         if (ratio < -6) cycle
         ! The mean of the outward speed where it is positive.
         total = total + exp(-sum(e%z(:, k)**2)/2)*spread &
                 *(exp(-min(ratio**2/2, 200.0_dp))/sqrt(2*pi) + ratio*erfc(-ratio/sqrt(2.0_dp))/2)
         e%share(k) = total
      end do
      status = merge(dlg_ok, dlg_bad_tev, total > 0)
      if (status /= dlg_ok) return
      e%share = e%share/total
      e%rate = total/product([(sqrt(2*pi)*e%factor(i, i), i=1, m)])
   end subroutine given_exit

   !> By Gram and Schmidt's method. A response that repeats earlier ones gets a form of zero.
   pure subroutine set_forms(e, omega_e, amplitude, transfer, status)
      type(event), intent(inout) :: e
      real(dp), intent(in) :: omega_e(:), amplitude(:)
      complex(dp), intent(in) :: transfer(:, :)
      integer, intent(out) :: status
      real(dp) :: along(size(transfer, 2)), sigma
      integer :: n, m, i, pass

      n = size(omega_e)
      m = size(transfer, 2)
      status = dlg_bad_size
      if (n < 1 .or. m < 1) return
      status = dlg_bad_value
      if (.not. (all(is_moderate([omega_e, amplitude])) .and. all(is_moderate(real(transfer))) &
                 .and. all(is_moderate(aimag(transfer))))) return
      status = dlg_bad_amplitudes
      if (any(amplitude < 0)) return
      allocate (e%forms(2*n, m), e%rates(2*n, m), e%factor(m, m), source=0.0_dp)
      do i = 1, m
         e%forms(:, i) = [amplitude*real(transfer(:, i)), -amplitude*aimag(transfer(:, i))] &
                         /sqrt(2.0_dp)
         e%rates(:, i) = [omega_e*e%forms(n + 1:, i), -omega_e*e%forms(:n, i)]
         sigma = norm2(e%forms(:, i))
         if (sigma <= 0) return
         do pass = 1, 2  ! the second removes what rounding left
            along(:i - 1) = matmul(e%forms(:, i), e%forms(:, :i - 1))
            e%forms(:, i) = e%forms(:, i) - matmul(e%forms(:, :i - 1), along(:i - 1))
            e%factor(i, :i - 1) = e%factor(i, :i - 1) + along(:i - 1)
         end do
         if (norm2(e%forms(:, i)) > same*sigma) e%factor(i, i) = norm2(e%forms(:, i))
         e%forms(:, i) = e%forms(:, i)*merge(1/max(e%factor(i, i), same*sigma), 0.0_dp, &
                                             e%factor(i, i) > 0)
      end do
      e%drift = matmul(transpose(e%rates), e%forms)
      e%rates = e%rates - matmul(e%forms, transpose(e%drift))
      status = dlg_ok
   end subroutine set_forms

   !> The incident waves, as (component, wave). Without `noise` each is the most likely one.
   subroutine draw_event(e, amplitude, noise, seed, first, threads, wave_amplitude, phase, status)
      type(event), intent(in) :: e
      real(dp), intent(in) :: amplitude(:)
      logical, intent(in) :: noise
      integer(int64), intent(in) :: seed, first
      integer, intent(in) :: threads
      real(dp), intent(out), contiguous :: wave_amplitude(:, :), phase(:, :)
      integer, intent(out) :: status
      type(kernel_set) :: hot
      real(dp), allocatable :: c(:), form(:)
      integer :: i, n

      status = merge(dlg_ok, dlg_bad_value, first >= 1)
      if (status /= dlg_ok) return
      hot = kernels()
      n = size(amplitude)
      !$omp parallel private(c, form) num_threads(team_size(16.0_dp*n*size(phase, 2), threads))
      allocate (c(2*n), form(2*n))
      !$omp do schedule(guided)
      do i = 1, size(phase, 2)
         call draw_one(e, hot, new_stream(seed, first + i - 2), noise, c, form)
         ! The vector atan2 divides by a coefficient of zero, which trips a host that traps that.
         if (.not. noise) c(:n) = c(:n) + 1.0e-100_dp
         call hot%to_polar(n, c(:n), c(n + 1:))
         wave_amplitude(:, i) = c(:n)*amplitude
         phase(:, i) = c(n + 1:)
      end do
      !$omp end parallel
   end subroutine draw_event

   subroutine draw_one(e, hot, start, noise, c, form)
      type(event), intent(in) :: e
      type(kernel_set), intent(in) :: hot
      integer(int32), intent(in) :: start(stream_words)
      logical, intent(in) :: noise
      real(dp), intent(out), contiguous :: c(:), form(:)
      integer(int32) :: stream(stream_words)
      real(dp) :: u(4), spread, drift, speed
      integer :: i, k, n

      stream = start
      n = size(c)/2
      if (noise) then
         call hot%draw_normal(stream, n, c(:n), c(n + 1:))
      else
         c = 0
      end if
      u = four_uniforms(hot, stream)
      k = 1
      if (allocated(e%share)) k = first_above(e%share, u(1))
      do i = 1, size(e%z, 1)
         call add(e%z(i, k) - dot(e%forms(:, i), c), e%forms(:, i), c)
      end do
      if (.not. allocated(e%normal)) return

      form = 0
      do i = 1, size(e%z, 1)
         call add(e%normal(i, k), e%rates(:, i), form)
      end do
      spread = sqrt(dot(form, form))
      drift = dot_product(e%normal(:, k), matmul(e%drift, e%z(:, k)))
      if (spread <= 1.0e-7_dp*abs(drift)) return  ! the place fixes the speed
      drift = drift/spread
      if (e%speed > 0) then
         speed = e%speed
      else if (e%crossings > 0) then
         speed = fastest(e%crossings, u(2))
      else  ! fast exits are met more often, as sharp crests are
         speed = crest_curvature(hot, stream, drift)
      end if
      call add((speed - drift - dot(form, c)/spread)/spread, form, c)
   end subroutine draw_one

   !> In sigmas, from the law exp(-n exp(-v^2 / 2)) given that one of the n crossings occurs.
   pure real(dp) function fastest(n, u)
      real(dp), intent(in) :: n, u
      real(dp) :: some

      some = 1 - exp(-min(n, 100.0_dp))
      if (n < 1.0e-5_dp) some = n*(1 - n/2)
      fastest = sqrt(max(2*log(n/minus_log_of_rest(u*some)), 1.0e-12_dp))
   end function fastest

   elemental real(dp) function minus_log_of_rest(p)
      real(dp), intent(in) :: p

      minus_log_of_rest = p*(1 + p/2)
      if (p > 1.0e-5_dp) minus_log_of_rest = -log(1 - p)
   end function minus_log_of_rest

   pure integer function first_above(rising, value) result(high)
      real(dp), intent(in) :: rising(:), value
      integer :: low, middle

      low = 0
      high = size(rising)
      do while (high - low > 1)
         middle = (low + high)/2
         if (rising(middle) > value) then
            high = middle
         else
            low = middle
         end if
      end do
   end function first_above

   pure subroutine add(factor, a, b)
      real(dp), intent(in) :: factor
      real(dp), intent(in), contiguous :: a(:)
      real(dp), intent(inout), contiguous :: b(:)

      b = b + factor*a
   end subroutine add

end module dlg_events
