!> Series of the second order: the real part of a sum over all ordered pairs of components,
!>
!>     c(i) c(j) Q+(i, j) exp(i (w(i) + w(j)) t) + c(i) conj(c(j)) Q-(i, j) exp(i (w(i) - w(j)) t).
!>
!> The pairs are first gathered on a few frequencies, whose series is then a linear one.
module dlg_second_order
   use dlg_base, only: dp, pi, team_size, dlg_ok, dlg_bad_size, dlg_bad_value, dlg_no_memory, &
                       dlg_aborted
   use dlg_cells, only: node_grid, nodes_needed, make_grid, node_frequencies, spline_gain, sum_cells
   use dlg_diagonals, only: on_even_grid, diagonal_frequencies, sum_diagonals
   use dlg_dispatch, only: kernel_set, kernels
   use dlg_dispersion, only: dlg_wave_number, dlg_encounter_frequency
   use dlg_interrupts, only: interrupted
   use dlg_moments, only: all_moderate, is_moderate
   use dlg_pairs, only: pair_table, start_pairs, tabulate_waves
   use dlg_synthesis, only: dlg_series
   implicit none(type, external)
   private
   public :: dlg_pair_series, dlg_bound_waves

   !> Waves that share the work of weighing and sorting the pairs.
   integer, parameter :: most_waves = 256
   !> Nodes for one stretch of time, and numbers in each work array of those waves.
   integer, parameter :: most_nodes = 2**19, most_numbers = 2**22

contains

   !> Any double sum. c is (components, waves), series is (times, waves), and the matrices are in
   !> C's order, so that q(j, i) is Q(i, j). They need have no symmetry.
   subroutine dlg_pair_series(omega_e, c, t, series, status, q_sum, q_difference, threads)
      real(dp), intent(in) :: omega_e(:), t(:)
      complex(dp), intent(in) :: c(:, :)
      real(dp), intent(out), contiguous :: series(:, :)
      integer, intent(out) :: status
      complex(dp), intent(in), contiguous, target, optional :: q_sum(:, :), q_difference(:, :)
      integer, intent(in), optional :: threads
      type(pair_table) :: pairs

      status = dlg_bad_size
      if (size(omega_e) < 1 .or. size(c, 1) /= size(omega_e)) return
      if (any(shape(series) /= [size(t), size(c, 2)])) return
      status = dlg_bad_value
      if (.not. (all_moderate(omega_e) .and. all_moderate(t))) return
      if (.not. (usable(c) .and. usable(q_sum) .and. usable(q_difference))) return
      status = dlg_ok
      call start_pairs(omega_e, pairs)
      if (present(q_sum)) pairs%q_sum => q_sum
      if (present(q_difference)) pairs%q_difference => q_difference
      if (present(q_sum) .or. present(q_difference)) then
         call sum_pairs(pairs, c, t, series, status, threads)
      else
         series = 0
      end if
   end subroutine dlg_pair_series

   pure logical function usable(z)
      complex(dp), intent(in), optional :: z(:, :)

      usable = .true.
      if (present(z)) usable = all(is_moderate(z%re) .and. is_moderate(z%im))
   end function usable

   !> The second-order part of the elevation at `point`, in axes that move along x at `speed`.
   !> Components above `cutoff` take no part. amplitude has one column, or one for each wave.
   subroutine dlg_bound_waves(omega, direction, speed, depth, cutoff, amplitude, phase, point, t, &
                              series, status, threads)
      real(dp), intent(in) :: omega(:), direction(:), speed, depth, cutoff, point(2), t(:)
      real(dp), intent(in) :: amplitude(:, :), phase(:, :)
      real(dp), intent(out), contiguous :: series(:, :)
      integer, intent(out) :: status
      integer, intent(in), optional :: threads
      real(dp), allocatable :: k(:), omega_e(:), lag(:), cosine(:), sine(:)
      complex(dp), allocatable :: c(:, :)
      integer, allocatable :: used(:)
      type(pair_table) :: pairs
      type(kernel_set) :: hot
      integer :: n, i, first, last, failure

      n = size(omega)
      status = dlg_bad_size
      if (n < 1 .or. any([size(direction), size(amplitude, 1), size(phase, 1)] /= n)) return
      if (all(size(amplitude, 2) /= [1, size(phase, 2)])) return
      if (any(shape(series) /= [size(t), size(phase, 2)])) return
      status = dlg_bad_value
      if (.not. all_moderate([omega, direction, speed, point, cutoff, t])) return
      if (.not. (all(is_moderate(amplitude)) .and. all(is_moderate(phase)))) return
      if (cutoff <= 0 .or. any(omega < 0)) return
      allocate (k(n), omega_e(n))
      call dlg_wave_number(omega, k, status, depth)
      if (status /= dlg_ok) return
      call dlg_encounter_frequency(omega, k, direction, speed, omega_e, status)
      if (status /= dlg_ok) return
      used = pack([(i, i=1, n)], omega <= cutoff*(1 + 1.0e-12_dp))
      n = size(used)
      if (n == 0) then
         series = 0
         return
      end if
      call start_pairs(omega_e(used), pairs)
      call tabulate_waves(omega(used), k(used), direction(used), depth, pairs)
      lag = k(used)*(point(1)*cos(direction(used)*pi/180) + point(2)*sin(direction(used)*pi/180))
      allocate (c(n, min(most_waves, size(phase, 2))), cosine(n), sine(n), stat=failure)
      status = merge(dlg_ok, dlg_no_memory, failure == 0)
      hot = kernels()
      do first = 1, size(phase, 2), most_waves
         if (status /= dlg_ok) return
         last = min(first + most_waves - 1, size(phase, 2))
         do i = first, last
            call hot%unit_circle(n, phase(used, i) - lag, cosine, sine)
            c(:, i - first + 1) = amplitude(used, min(i, size(amplitude, 2))) &
                                  *cmplx(cosine, sine, dp)
         end do
         call sum_pairs(pairs, c(:, :last - first + 1), t, series(:, first:last), status, threads)
      end do
   end subroutine dlg_bound_waves

   recursive subroutine sum_pairs(pairs, c, t, series, status, threads)
      type(pair_table), intent(in) :: pairs
      complex(dp), intent(in) :: c(:, :)
      real(dp), intent(in) :: t(:)
      real(dp), intent(out), contiguous :: series(:, :)
      integer, intent(out) :: status
      integer, intent(in), optional :: threads
      real(dp), allocatable :: part(:, :)
      integer, allocatable :: steps(:)
      real(dp) :: middle, latest
      integer :: half, i, failure

      status = dlg_ok
      if (size(series) == 0) return
      latest = 0
      !$omp simd reduction(max:latest)
      do i = 1, size(t)
         latest = max(latest, abs(t(i)))
      end do
      ! Past this, a double no longer tells one cycle from the next.
      if (maxval(abs(pairs%omega_e))*latest > 1.0e14_dp) then
         status = dlg_bad_value
      else if (on_even_grid(pairs%omega_e, latest)) then
         call sum_batches(pairs, c, t, series, status, threads)
      else if (nodes_needed(pairs, maxval(t) - minval(t)) <= node_limit(pairs, size(t))) then
         call sum_batches(pairs, c, t, series, status, threads, &
                          make_grid(pairs, maxval(t) - minval(t)))
      else
         ! The earlier and the later times each take half as many nodes.
         middle = (minval(t) + maxval(t))/2
         do half = 1, 2
            steps = pack([(i, i=1, size(t))], t < middle .eqv. half == 1)
            allocate (part(size(steps), size(c, 2)), stat=failure)
            status = merge(dlg_ok, dlg_no_memory, failure == 0)
            if (status == dlg_ok) call sum_pairs(pairs, c, t(steps), part, status, threads)
            if (status /= dlg_ok) return
            series(steps, :) = part
            deallocate (part)
         end do
      end if
   end subroutine sum_pairs

   !> More nodes than this would not fit, or would cost more than a sum for each time.
   pure real(dp) function node_limit(pairs, steps)
      type(pair_table), intent(in) :: pairs
      integer, intent(in) :: steps

      node_limit = min(real(most_nodes, dp), steps*(1000 + real(size(pairs%order), dp)**2/20))
   end function node_limit

   !> Along the diagonals, or on the nodes of `grid` if there is one.
   subroutine sum_batches(pairs, c, t, series, status, threads, grid)
      type(pair_table), intent(in) :: pairs
      complex(dp), intent(in) :: c(:, :)
      real(dp), intent(in) :: t(:)
      real(dp), intent(out), contiguous :: series(:, :)
      integer, intent(out) :: status
      integer, intent(in), optional :: threads
      type(node_grid), intent(in), optional :: grid
      real(dp), allocatable :: omega(:), re(:, :), im(:, :), gain(:)
      complex(dp), allocatable :: turn(:), back(:)
      type(kernel_set) :: hot
      real(dp) :: middle
      integer :: batch, first, last, n, i, failure

      hot = kernels()
      if (present(grid)) then
         middle = (minval(t) + maxval(t))/2
         omega = node_frequencies(grid)
         turn = exp(cmplx(0, pairs%omega_e*middle, dp))
         back = exp(cmplx(0, -omega*middle, dp))
         gain = spline_gain(grid, t - middle)
      else
         omega = diagonal_frequencies(pairs)
      end if
      batch = min(most_waves, 8*max(1, most_numbers/max(size(omega), size(t))/8), size(c, 2))
      allocate (re(size(omega), batch), im(size(omega), batch), stat=failure)
      status = merge(dlg_ok, dlg_no_memory, failure == 0)
      do first = 1, size(c, 2), batch
         if (status /= dlg_ok) return
         last = min(first + batch - 1, size(c, 2))
         n = last - first + 1
         if (present(grid)) then
            call sum_cells(pairs, grid, turn, c(:, first:last), re(:, :n), im(:, :n), status, &
                           threads)
         else
            call sum_diagonals(pairs, c(:, first:last), re(:, :n), im(:, :n), status, threads)
         end if
         if (interrupted()) status = dlg_aborted
         if (status /= dlg_ok) return
         !$omp parallel do num_threads(team_size(5.0_dp*size(omega)*n, threads))
         do i = 1, n
            call hot%to_polar(size(omega), re(:, i), im(:, i))
            re(:, i) = sqrt(2.0_dp)*re(:, i)
         end do
         call dlg_series(omega, re(:, :n), im(:, :n), t, series(:, first:last), status, back, &
                         threads)
         do i = first, merge(last, 0, present(grid))
            series(:, i) = gain*series(:, i)
         end do
      end do
   end subroutine sum_batches

end module dlg_second_order
