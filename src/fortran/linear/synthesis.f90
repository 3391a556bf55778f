!> Time series from components: sum of A |H| cos(omega t + phase + arg H).
!>
!> Evenly spaced times take a non-uniform FFT, with the kernel of Barnett, Magland and
!> af Klinteberg (2019). It asks nothing of the frequencies, so forward speed and following seas
!> cost nothing extra. Other times take the plain sum.
module dlg_synthesis
   use dlg_base, only: dp, int64, pi, is_finite, team_size, dlg_ok, dlg_bad_size, &
                       dlg_bad_value, dlg_no_memory
   use dlg_dispatch, only: kernel_set, kernels
   use dlg_series_plain, only: lanes, width
   implicit none(type, external)
   private
   public :: dlg_series

   !> The FFT's tables. The record is cut in segments of m / 2 steps.
   type :: fft_plan
      integer :: m = 0, segments = 0
      integer, allocatable :: start(:), place(:)
      real(dp), allocatable :: weight(:, :), gain(:)
      complex(dp), allocatable :: twiddle(:), turn(:, :)
   end type fft_plan

contains

   subroutine dlg_series(omega, amplitude, phase, t, series, status, transfer, threads)
      !> Frequencies in rad/s, of either sign: encounter frequencies for a moving ship.
      real(dp), intent(in), contiguous :: omega(:)
      !> (components, waves), or (components, 1) when all waves share them.
      real(dp), intent(in), contiguous :: amplitude(:, :)
      !> (components, waves), in radians.
      real(dp), intent(in), contiguous :: phase(:, :)
      real(dp), intent(in), contiguous :: t(:)
      !> (times, waves).
      real(dp), intent(out), contiguous :: series(:, :)
      integer, intent(out) :: status
      !> H at each component, its argument a phase lead. The default is 1.
      complex(dp), intent(in), optional :: transfer(:)
      integer, intent(in), optional :: threads
      complex(dp), allocatable :: h(:)
      integer :: m

      status = dlg_bad_size
      if (size(omega) < 1 .or. size(phase, 1) /= size(omega)) return
      if (size(amplitude, 1) /= size(omega)) return
      if (all(size(amplitude, 2) /= [1, size(phase, 2)])) return
      if (any(shape(series) /= [size(t), size(phase, 2)])) return
      allocate (h(size(omega)), source=(1.0_dp, 0.0_dp))
      if (present(transfer)) then
         if (size(transfer) /= size(omega)) return
         h = transfer
      end if
      status = dlg_bad_value
      if (.not. (all(is_finite(omega)) .and. all(is_finite(t)))) return
      if (.not. (all(is_finite(real(h))) .and. all(is_finite(aimag(h))))) return
      status = dlg_ok
      if (size(t) == 0 .or. size(phase, 2) == 0) return
      ! Past this, a double no longer tells one cycle from the next.
      if (maxval(abs(omega))*maxval(abs(t)) > 1.0e15_dp) then
         status = dlg_bad_value
         return
      end if

      m = 0
      if (evenly_spaced(t)) m = cheapest_grid(size(omega), size(t))
      if (m > 0) then
         call sum_by_fft(m, omega, h, amplitude, phase, t, series, status, threads)
      else
         call sum_directly(omega, h, amplitude, phase, t, series, status, threads)
      end if
   end subroutine dlg_series

   !> True if t is a straight line to within its own rounding.
   pure logical function evenly_spaced(t)
      real(dp), intent(in) :: t(:)
      real(dp) :: dt, slack
      integer :: i

      evenly_spaced = .false.
      if (size(t) < 2) return
      dt = (t(size(t)) - t(1))/(size(t) - 1)
      slack = 8*epsilon(dt)*max(abs(t(1)), abs(t(size(t))))
      do i = 2, size(t)
         if (abs(t(1) + (i - 1)*dt - t(i)) > slack) return
      end do
      evenly_spaced = .true.
   end function evenly_spaced

   !> The FFT length that does the least work, or 0 if the plain sum does less still.
   pure integer function cheapest_grid(components, steps) result(best)
      integer, intent(in) :: components, steps
      real(dp) :: cost, least
      integer :: power, m

      best = 0
      least = 2*real(components, dp)*steps
      do power = 5, 20
         m = 2**power
         cost = ((steps - 1)/(m/2) + 1)*(4.0_dp*width*components + 1.5_dp*m*power)
         ! A grid that spills from the cache pays for the memory traffic.
         if (power > 12) cost = 1.25_dp*cost
         if (cost < least) then
            least = cost
            best = m
         end if
      end do
   end function cheapest_grid

   !> The coefficients of the waves from `first` on. Spare lanes hold zeros.
   subroutine load_waves(hot, amplitude, phase, first, re, im, finite)
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in), contiguous :: amplitude(:, :), phase(:, :)
      integer, intent(in) :: first
      real(dp), intent(inout), contiguous :: re(:, :), im(:, :)
      logical, intent(inout) :: finite
      real(dp) :: total(lanes)
      integer :: lane, wave, j

      do lane = 1, lanes
         wave = first + lane - 1
         if (wave > size(phase, 2)) then
            re(lane, :) = 0
            im(lane, :) = 0
         else
            call hot%coefficients(size(phase, 1), amplitude(:, min(wave, size(amplitude, 2))), &
                                  phase(:, wave), lane, re, im)
         end if
      end do
      total = 0
      do j = 1, size(re, 2)
         total = total + re(:lanes, j)
      end do
      finite = finite .and. all(is_finite(total))
   end subroutine load_waves

   subroutine sum_directly(omega, h, amplitude, phase, t, series, status, threads)
      real(dp), intent(in), contiguous :: omega(:), amplitude(:, :), phase(:, :), t(:)
      complex(dp), intent(in) :: h(:)
      real(dp), intent(out), contiguous :: series(:, :)
      integer, intent(out) :: status
      integer, intent(in), optional :: threads
      real(dp), allocatable :: cosine(:, :), sine(:, :), re(:, :), im(:, :), angle(:)
      real(dp) :: total(lanes, 4)
      type(kernel_set) :: hot
      integer :: n, chunk, t0, steps, first, last, i, k, team, failure
      logical :: finite, fits

      hot = kernels()
      n = size(omega)
      chunk = 4*min((size(t) + 3)/4, max(4, 32768/n))
      allocate (cosine(n, chunk), sine(n, chunk), source=0.0_dp, stat=failure)
      status = dlg_no_memory
      if (failure /= 0) return
      team = team_size(real(n, dp)*(size(phase, 2) + 20)*(3 + 0.2_dp*size(t)), threads)
      finite = .true.
      fits = .true.

      !$omp parallel num_threads(team) reduction(.and.:finite, fits) &
      !$omp private(re, im, angle, total, t0, steps, first, last, i, k, failure)
      allocate (re(lanes, n), im(lanes, n), angle(n), stat=failure)
      fits = failure == 0
      do t0 = 0, size(t) - 1, chunk
         steps = min(chunk, size(t) - t0)
         !$omp do
         do i = 1, steps
            if (.not. fits) cycle
            angle = omega*t(t0 + i)
            call hot%unit_circle(n, angle, cosine(:, i), sine(:, i))
            angle = real(h)*cosine(:, i) - aimag(h)*sine(:, i)
            sine(:, i) = real(h)*sine(:, i) + aimag(h)*cosine(:, i)
            cosine(:, i) = angle
         end do
         !$omp do schedule(guided)
         do first = 1, size(phase, 2), lanes
            if (.not. fits) cycle
            last = min(first + lanes - 1, size(phase, 2))
            call load_waves(hot, amplitude, phase, first, re, im, finite)
            do i = 1, steps, 4
               call hot%direct_sum(n, re, im, cosine(:, i:i + 3), sine(:, i:i + 3), total)
               do k = i, min(i + 3, steps)
                  series(t0 + k, first:last) = total(:last - first + 1, k - i + 1)
               end do
            end do
         end do
      end do
      if (allocated(re)) deallocate (re)
      if (allocated(im)) deallocate (im)
      if (allocated(angle)) deallocate (angle)
      !$omp end parallel
      if (fits) status = merge(dlg_ok, dlg_bad_value, finite)
   end subroutine sum_directly

   subroutine sum_by_fft(m, omega, h, amplitude, phase, t, series, status, threads)
      integer, intent(in) :: m
      real(dp), intent(in), contiguous :: omega(:), amplitude(:, :), phase(:, :), t(:)
      complex(dp), intent(in) :: h(:)
      real(dp), intent(out), contiguous :: series(:, :)
      integer, intent(out) :: status
      integer, intent(in), optional :: threads
      type(fft_plan) :: plan
      type(kernel_set) :: hot
      integer(int64) :: tasks
      integer :: team, outcome

      hot = kernels()
      call make_plan(plan, hot, m, omega, h, t, status)
      if (status /= dlg_ok) return
      tasks = int((size(phase, 2) - 1)/lanes + 1, int64)*plan%segments
      team = team_size(tasks*(40.0_dp*size(omega) + 8.0_dp*m), threads)
      !$omp parallel num_threads(team) private(outcome) reduction(max:status)
      call share_of_fft(plan, hot, tasks, amplitude, phase, series, outcome)
      status = max(status, outcome)
      !$omp end parallel
   end subroutine sum_by_fft

   !> One thread's part of the tasks, each of them a segment of eight series.
   subroutine share_of_fft(plan, hot, tasks, amplitude, phase, series, status)
      type(fft_plan), intent(in) :: plan
      type(kernel_set), intent(in) :: hot
      integer(int64), intent(in) :: tasks
      real(dp), intent(in), contiguous :: amplitude(:, :), phase(:, :)
      real(dp), intent(inout), contiguous :: series(:, :)
      integer, intent(out) :: status
      real(dp), allocatable :: re(:, :), im(:, :)
      real(dp), allocatable, target :: room(:)
      real(dp), pointer, contiguous :: grid(:, :)
      integer(int64) :: task
      integer :: n, first, last, loaded, segment, t0, failure
      logical :: finite

      n = size(phase, 1)
      allocate (re(lanes, n), im(lanes, n), room(lanes*(plan%m + 1)), stat=failure)
      if (failure == 0) grid(1:lanes, 1:plan%m) => room(cache_line_start(room):)
      finite = .true.
      loaded = 0
      !$omp do schedule(guided)
      do task = 0, tasks - 1
         if (failure /= 0) cycle
         first = int(task/plan%segments)*lanes + 1
         segment = int(mod(task, int(plan%segments, int64)))
         if (first /= loaded) call load_waves(hot, amplitude, phase, first, re, im, finite)
         loaded = first
         call hot%gridded_sum(n, plan%m, re, im, plan%turn(:, segment), plan%start, &
                              plan%weight, plan%twiddle, grid)
         t0 = segment*(plan%m/2)
         last = min(first + lanes - 1, size(series, 2))
         call hot%read_grid(plan%m, grid, plan%place, plan%gain, size(series, 1), &
                            last - first + 1, t0, series(:, first:last))
      end do
      status = merge(merge(dlg_ok, dlg_bad_value, finite), dlg_no_memory, failure == 0)
   end subroutine share_of_fft

   !> The first element of `room` that starts a 64-byte cache line.
   integer function cache_line_start(room)
      use, intrinsic :: iso_c_binding, only: c_intptr_t, c_loc
      real(dp), intent(in), target, contiguous :: room(:)

      cache_line_start = 1 + int(iand(-transfer(c_loc(room), 0_c_intptr_t), 63_c_intptr_t))/8
   end function cache_line_start

   subroutine make_plan(plan, hot, m, omega, h, t, status)
      type(fft_plan), intent(out) :: plan
      type(kernel_set), intent(in) :: hot
      integer, intent(in) :: m
      real(dp), intent(in) :: omega(:), t(:)
      complex(dp), intent(in) :: h(:)
      integer, intent(out) :: status
      integer, parameter :: reach = (width - 1)/2
      real(dp), allocatable :: cosine(:), sine(:)
      integer, allocatable :: reversed(:)
      real(dp) :: dt, position, at_nodes(reach)
      integer :: n, i, j, k, failure

      n = size(omega)
      plan%m = m
      plan%segments = (size(t) - 1)/(m/2) + 1
      allocate (plan%start(n), plan%weight(width, n), plan%place(m/2), plan%gain(m/2), &
                plan%twiddle(0:m - 1), plan%turn(n, 0:plan%segments - 1), reversed(0:m - 1), &
                cosine(max(m, n)), sine(max(m, n)), stat=failure)
      status = merge(dlg_ok, dlg_no_memory, failure == 0)
      if (failure /= 0) return

      dt = (t(size(t)) - t(1))/(size(t) - 1)
      do j = 1, n
         position = omega(j)*dt/(2*pi)
         position = m*(position - anint(position))
         plan%start(j) = nint(position) - reach - 1
         plan%weight(:, j) = [(plan%start(j) + k - position, k=1, width)]
      end do
      call spreading_kernel(width*n, plan%weight)

      do k = 0, plan%segments - 1
         call hot%unit_circle(n, omega*(t(1) + (k*(m/2) + m/4)*dt), cosine, sine)
         plan%turn(:, k) = h*cmplx(cosine(:n), sine(:n), dp)
      end do
      call hot%unit_circle(m, [(2*pi*k/m, k=0, m - 1)], cosine, sine)
      plan%twiddle = cmplx(cosine(:m), sine(:m), dp)

      reversed(0) = 0
      do k = 1, m - 1
         reversed(k) = shiftr(reversed(shiftr(k, 1)), 1) + iand(k, 1)*(m/2)
      end do
      ! Undo the kernel by what it does to a component of zero frequency.
      at_nodes = [(k, k=1, reach)]
      call spreading_kernel(reach, at_nodes)
      do i = 1, m/2
         j = i - 1 - m/4
         plan%place(i) = reversed(iand(j, m - 1))
         plan%gain(i) = 0.5_dp/(1 + 2*sum([(at_nodes(k)*cosine(iand(j*k, m - 1) + 1), k=1, reach)]))
      end do
   end subroutine make_plan

   !> Replace distances, in grid steps, by the "exponential of a semicircle" at them.
   pure subroutine spreading_kernel(n, x)
      integer, intent(in) :: n
      real(dp), intent(inout) :: x(n)
      integer :: i

      !$omp simd
      do i = 1, n
         x(i) = exp(2.3_dp*width*(sqrt(abs(1 - (2*x(i)/width)**2)) - 1))
      end do
   end subroutine spreading_kernel

end module dlg_synthesis
