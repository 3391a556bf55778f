!> Time series from components: sum of A |H| cos(omega t + phase + arg H).
!>
!> It asks nothing of the frequencies or of the times, so forward speed, following seas and a
!> solver's own steps cost nothing extra. See segments.f90 for the method.
module dlg_synthesis
   use, intrinsic :: iso_c_binding, only: c_intptr_t, c_loc
   use dlg_base, only: dp, int64, all_finite, largest_size, team_size, dlg_ok, dlg_bad_size, &
                       dlg_bad_value, dlg_no_memory, dlg_aborted
   use dlg_dispatch, only: kernel_set, kernels
   use dlg_gridding, only: sum_on_nodes
   use dlg_interrupts, only: interrupted
   use dlg_segments, only: series_plan, plan_series, stencil, make_stencil, middle_time
   use dlg_series_plain, only: lanes
   implicit none(type, external)
   private
   public :: dlg_series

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
      type(series_plan) :: plan
      type(kernel_set) :: hot
      integer :: team, outcome
      logical :: stopped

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
      if (.not. (all_finite(omega) .and. all_finite(t))) return
      if (.not. (all_finite(real(h)) .and. all_finite(aimag(h)))) return
      status = dlg_ok
      if (size(t) == 0 .or. size(phase, 2) == 0) return
      ! Past this, a double no longer tells one cycle from the next.
      if (largest_size(omega)*largest_size(t) > 1.0e15_dp) then
         status = dlg_bad_value
         return
      end if

      hot = kernels()
      call plan_series(plan, hot, omega, h, t, size(phase, 2), status)
      if (status /= dlg_ok) return
      team = int(min(int(team_size(plan%cost/3, threads), int64), tasks(plan, size(phase, 2))))
      stopped = .false.
      !$omp parallel num_threads(team) private(outcome) reduction(max:status)
      call share_of_series(plan, hot, amplitude, phase, series, stopped, outcome)
      status = max(status, outcome)
      !$omp end parallel
      if (stopped) status = dlg_aborted
   end subroutine dlg_series

   !> Groups of series that share the making of a segment's weights before the next segment's.
   !> Few enough that new memory is filled while it is in the cache.
   pure integer(int64) function batch(plan, waves)
      type(series_plan), intent(in) :: plan
      integer, intent(in) :: waves

      batch = min((waves - 1)/lanes + 1, merge(64, 1, ubound(plan%ends, 1) > 1))
   end function batch

   pure integer(int64) function tasks(plan, waves)
      type(series_plan), intent(in) :: plan
      integer, intent(in) :: waves

      tasks = ubound(plan%ends, 1)
      if (plan%shift > 0) then
         tasks = (tasks*waves - 1)/lanes + 1
      else
         tasks = tasks*batch(plan, waves)*((waves - 1)/(lanes*batch(plan, waves)) + 1)
      end if
   end function tasks

   !> The series and the segment in each lane of a task, which counts from 0. Spare lanes have
   !> series past the last.
   pure subroutine fill_lanes(plan, waves, task, wave, segment)
      type(series_plan), intent(in) :: plan
      integer, intent(in) :: waves
      integer(int64), intent(in) :: task
      integer(int64), intent(out) :: wave(lanes)
      integer, intent(out) :: segment(lanes)
      integer :: l
      integer(int64), parameter :: lane(lanes) = [(l, l=0, lanes - 1)]
      integer(int64) :: segments, groups

      segments = ubound(plan%ends, 1)
      if (plan%shift > 0) then
         wave = (task*lanes + lane)/segments + 1
         segment = int(mod(task*lanes + lane, segments)) + 1
      else
         groups = batch(plan, waves)
         wave = (task/(groups*segments)*groups + mod(task, groups))*lanes + lane + 1
         segment = int(mod(task/groups, segments)) + 1
      end if
   end subroutine fill_lanes

   !> One thread's part of the tasks.
   subroutine share_of_series(plan, hot, amplitude, phase, series, stopped, status)
      type(series_plan), intent(in) :: plan
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in), contiguous :: amplitude(:, :), phase(:, :)
      real(dp), intent(inout), contiguous :: series(:, :)
      logical, intent(inout) :: stopped
      integer, intent(out) :: status
      type(stencil) :: part
      real(dp), allocatable, target :: room(:)
      real(dp), pointer, contiguous :: c(:, :), sums(:)
      integer(int64) :: task, wave(lanes), n, at, held
      integer :: segment(lanes), used, l, failure
      logical :: usable

      n = size(phase, 1)
      held = lanes*max(2*n, int(plan%grid%m, int64))
      allocate (room(held + lanes*(1 + max(2*n, int(plan%grid%nodes, int64)))), stat=failure)
      if (failure == 0) then
         ! From the start of a cache line.
         at = 1 + iand(-transfer(c_loc(room), 0_c_intptr_t), 63_c_intptr_t)/8
         c(1:2*n, 1:lanes) => room(at:)
         sums => room(at + held:)
      end if
      usable = .true.
      !$omp do schedule(guided)
      do task = 0, tasks(plan, size(phase, 2)) - 1
         call fill_lanes(plan, size(phase, 2), task, wave, segment)
         used = count(wave <= size(phase, 2))
         if (used == 0 .or. failure /= 0) cycle
         if (interrupted(stopped)) cycle
         call make_stencil(plan, hot, segment(1), part)
         do l = 1, used
            call hot%coefficients(int(n), amplitude(:, min(int(wave(l)), size(amplitude, 2))), &
                                  phase(:, wave(l)), plan%omega, middle_time(plan, segment(l)), &
                                  c(:, l), usable)
         end do
         c(:, used + 1:) = 0
         if (plan%grid%m == 0) then
            call write_lanes(plan, hot, part, [1, 2*int(n)], room(at:), wave(:used), segment, &
                             series)
         else
            call sum_on_nodes(plan%grid, hot, plan%h, room(at:), sums)
            call write_lanes(plan, hot, part, [lanes, 1], sums, wave(:used), segment, series)
         end if
      end do
      status = merge(merge(dlg_ok, dlg_bad_value, usable), dlg_no_memory, failure == 0)
   end subroutine share_of_series

   subroutine write_lanes(plan, hot, part, strides, values, wave, segment, series)
      type(series_plan), intent(in) :: plan
      type(kernel_set), intent(in) :: hot
      type(stencil), intent(in) :: part
      integer, intent(in) :: strides(2), segment(lanes)
      real(dp), intent(in), contiguous :: values(:)
      integer(int64), intent(in) :: wave(:)
      real(dp), intent(inout), contiguous :: series(:, :)
      real(dp), allocatable :: sorted(:, :)
      integer(int64) :: start(lanes)
      integer :: before(lanes), steps(lanes), l

      before = plan%ends(segment - 1)
      steps = plan%ends(segment) - before
      steps(size(wave) + 1:) = 0
      if (allocated(plan%order)) then
         allocate (sorted(steps(1), size(wave)))
         start = [(l*steps(1), l=0, lanes - 1)]
         call hot%weighted_sums(size(part%first), part%first, part%rows, part%weight, plan%shift, &
                                strides, values, start, steps, sorted)
         series(plan%order(before(1) + 1:before(1) + steps(1)), wave) = sorted
      else
         start = before
         start(:size(wave)) = start(:size(wave)) + (wave - 1)*size(series, 1)
         call hot%weighted_sums(size(part%first), part%first, part%rows, part%weight, plan%shift, &
                                strides, values, start, steps, series)
      end if
   end subroutine write_lanes

end module dlg_synthesis
