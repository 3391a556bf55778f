!> Rowan's Subplex (1990), with bounds: Nelder-Mead searches in a changing set of small subspaces.
module dlg_minimizer
   use, intrinsic :: ieee_arithmetic, only: ieee_is_nan, ieee_value, ieee_positive_inf
   use dlg_base, only: dp, is_finite, is_positive, dlg_ok, dlg_bad_size, dlg_bad_value, &
                       dlg_bad_bounds, dlg_budget_spent, dlg_aborted, dlg_no_finite_value, &
                       dlg_unbounded
   use dlg_sorting, only: falling_order
   implicit none(type, external)
   private
   public :: dlg_objective, dlg_subplex

   integer, parameter, public :: largest_subspace = 5
   real(dp), parameter :: psi = 0.25_dp, omega = 0.1_dp
   !> Stands for no bound. A search that gets here has run away.
   real(dp), parameter :: far = 1.0e150_dp

   !> Extend this with the data that your function needs.
   type, abstract :: dlg_objective
      !> Set it in `evaluate` to end the search.
      logical :: abort = .false.
      !> Set by the search: until `subspace` next changes, only these coordinates of x will.
      integer :: subspace = 0, moving_count = 0, moving(largest_subspace) = 0
   contains
      procedure(objective_value), deferred :: evaluate
   end type dlg_objective

   abstract interface
      !> The value at x. NaN counts as worse than any number.
      function objective_value(self, x) result(f)
         import :: dlg_objective, dp
         implicit none(type, external)
         class(dlg_objective), intent(inout) :: self
         real(dp), intent(in) :: x(:)
         real(dp) :: f
      end function objective_value
   end interface

   type :: search
      real(dp), allocatable :: lower(:), upper(:), step(:)
      integer :: evaluations = 0, budget = 0, status = dlg_ok
   end type search

contains

   recursive subroutine dlg_subplex(objective, x, f, status, lower, upper, step, tolerance, &
                                    least_gain, max_evaluations, evaluations)
      class(dlg_objective), intent(inout) :: objective
      !> The start, which is moved inside the bounds; then the best point found.
      real(dp), intent(inout) :: x(:)
      real(dp), intent(out) :: f
      integer, intent(out) :: status
      real(dp), intent(in), optional :: lower(:), upper(:)
      !> First steps. The default is half of max(|x|, 1), or a quarter of the range if less.
      real(dp), intent(in), optional :: step(:)
      !> On x, relative to max(|x|, 1). The default is 1e-8.
      real(dp), intent(in), optional :: tolerance
      !> Also stop once three cycles in a row each lower f by less than this share of it.
      real(dp), intent(in), optional :: least_gain
      !> The default is 20,000 for each coordinate.
      integer, intent(in), optional :: max_evaluations
      integer, intent(out), optional :: evaluations
      type(search) :: s
      real(dp) :: x_tolerance, gain

      f = ieee_value(f, ieee_positive_inf)
      if (present(evaluations)) evaluations = 0
      x_tolerance = 1.0e-8_dp
      if (present(tolerance)) x_tolerance = tolerance
      gain = 0
      if (present(least_gain)) gain = least_gain
      s%budget = 20000*min(size(x), 100000)
      if (present(max_evaluations)) s%budget = max_evaluations
      call set_up(s, x, lower, upper, step, status)
      if (status /= dlg_ok) return
      status = dlg_bad_value
      if (.not. (is_positive(x_tolerance) .and. is_finite(gain) .and. s%budget > 0)) return

      objective%abort = .false.
      objective%subspace = 0
      objective%moving_count = 0
      f = guarded_value(s, objective, x)
      call run_cycles(s, objective, x, f, x_tolerance, gain)
      status = s%status
      if (status /= dlg_aborted) then
         if (f > huge(f)) status = dlg_no_finite_value
         if (f < -huge(f) .or. any(abs(x) >= far)) status = dlg_unbounded
      end if
      if (present(evaluations)) evaluations = s%evaluations
   end subroutine dlg_subplex

   pure subroutine set_up(s, x, lower, upper, step, status)
      type(search), intent(inout) :: s
      real(dp), intent(inout) :: x(:)
      real(dp), intent(in), optional :: lower(:), upper(:), step(:)
      integer, intent(out) :: status

      allocate (s%lower(size(x)), source=-far)
      allocate (s%upper(size(x)), source=far)
      if (present(lower)) s%lower = lower
      if (present(upper)) s%upper = upper
      status = dlg_bad_size
      if (size(x) < 1 .or. size(s%lower) /= size(x) .or. size(s%upper) /= size(x)) return
      status = dlg_bad_bounds
      if (any(ieee_is_nan(s%lower)) .or. any(ieee_is_nan(s%upper))) return
      s%lower = max(s%lower, -far)
      s%upper = min(s%upper, far)
      if (any(s%lower > s%upper)) return
      status = dlg_bad_value
      if (.not. all(is_finite(x))) return
      x = min(max(x, s%lower), s%upper)
      s%step = min(max(abs(x), 1.0_dp)/2, (s%upper - s%lower)/4)
      if (present(step)) then
         if (.not. all(is_positive(abs(step)))) return
         status = dlg_bad_size
         if (size(step) /= size(x)) return
         s%step = step
      end if
      status = dlg_ok
   end subroutine set_up

   recursive subroutine run_cycles(s, objective, x, f, tolerance, least_gain)
      type(search), intent(inout) :: s
      class(dlg_objective), intent(inout) :: objective
      real(dp), intent(inout) :: x(:), f
      real(dp), intent(in) :: tolerance, least_gain
      real(dp), allocatable :: dx(:)
      integer, allocatable :: free(:), order(:)
      real(dp) :: f_before, scale
      integer :: i, first, m, subspaces, stalls

      free = pack([(i, i=1, size(x))], s%lower < s%upper)
      if (size(free) == 0) return
      dx = s%step
      stalls = 0
      do
         order = free(falling_order(abs(dx(free))))
         f_before = f
         subspaces = 0
         first = 1
         associate (progress => abs(dx(order)))
            dx = x
            do while (first <= size(order))
               if (s%status /= dlg_ok) return
               m = subspace_size(progress(first:))
               call nelder_mead(s, objective, order(first:first + m - 1), x, f)
               first = first + m
               subspaces = subspaces + 1
            end do
         end associate
         if (s%status /= dlg_ok) return
         dx = x - dx

         if (all(max(abs(dx(free)), psi*abs(s%step(free))) &
                 < tolerance*max(abs(x(free)), 1.0_dp))) return
         if (is_finite(f_before)) stalls = merge(stalls + 1, 0, f_before - f < least_gain*abs(f))
         if (stalls == 3) return

         scale = psi
         if (subspaces > 1) scale = min(max(sum(abs(dx))/sum(abs(s%step(free))), omega), 1/omega)
         s%step = scale*merge(sign(s%step, dx), -s%step, abs(dx) > 0)
      end do
   end subroutine run_cycles

   !> Where to cut the sorted progress: at the largest drop in its mean that leaves a remainder
   !> which can still be split.
   pure integer function subspace_size(progress) result(best)
      real(dp), intent(in) :: progress(:)
      real(dp) :: total, head, drop, largest
      integer :: m, rest

      best = size(progress)
      total = sum(progress)
      largest = -huge(largest)
      do m = 2, min(largest_subspace, size(progress))
         rest = size(progress) - m
         if (rest == 1) cycle
         head = sum(progress(:m))
         drop = head/m - (total - head)/max(rest, 1)
         if (drop > largest) then
            largest = drop
            best = m
         end if
      end do
   end function subspace_size

   !> Search the coordinates `axes` until the simplex is psi times its first size.
   recursive subroutine nelder_mead(s, objective, axes, x, f)
      type(search), intent(inout) :: s
      class(dlg_objective), intent(inout) :: objective
      integer, intent(in) :: axes(:)
      real(dp), intent(inout) :: x(:), f
      ! Fixed sizes, padded with zeros, keep the hot path off the heap.
      integer, parameter :: most = largest_subspace
      real(dp) :: vertex(most, 0:most), height(0:most), lower(most), upper(most)
      real(dp) :: centre(most), trial(most), other(most), f_trial, f_other, least_size, runner_up
      integer :: m, i, best, worst

      m = size(axes)
      objective%subspace = objective%subspace + 1
      objective%moving_count = m
      objective%moving(:m) = axes
      lower = 0
      upper = 0
      vertex = 0
      lower(:m) = s%lower(axes)
      upper(:m) = s%upper(axes)
      vertex(:m, 0) = x(axes)
      height(0) = f
      do i = 1, m
         vertex(:, i) = vertex(:, 0)
         vertex(i, i) = first_move(vertex(i, 0), s%step(axes(i)), lower(i), upper(i))
         height(i) = value_at(vertex(:, i))
      end do

      least_size = -1
      do
         best = minloc(height(:m), 1) - 1
         worst = maxloc(height(:m), 1, back=.true.) - 1
         if (least_size < 0) least_size = psi*sum(abs(vertex(:, worst) - vertex(:, best)))
         if (sum(abs(vertex(:, worst) - vertex(:, best))) <= least_size) exit
         if (s%status /= dlg_ok) exit
         centre = 0
         runner_up = height(best)
         do i = 0, m
            if (i == worst) cycle
            centre = centre + vertex(:, i)
            runner_up = max(runner_up, height(i))
         end do
         centre = centre/m

         trial = beyond_centre(1.0_dp)
         ! A reflection that a bound folds back on the centre would flatten the simplex.
         f_trial = height(worst)
         if (any(abs(trial - centre) > 0)) f_trial = value_at(trial)
         if (f_trial < height(best)) then
            other = beyond_centre(2.0_dp)
            f_other = value_at(other)
         else if (f_trial < runner_up) then
            f_other = f_trial
         else
            other = beyond_centre(merge(0.5_dp, -0.5_dp, f_trial < height(worst)))
            f_other = value_at(other)
            if (f_other >= min(f_trial, height(worst))) then
               if (shrunk()) cycle
               exit
            end if
         end if
         vertex(:, worst) = merge(other, trial, f_other < f_trial)
         height(worst) = min(f_other, f_trial)
      end do
      x(axes) = vertex(:m, best)
      f = height(best)

   contains

      pure function beyond_centre(factor) result(point)
         real(dp), intent(in) :: factor
         real(dp) :: point(most)

         point = min(max(centre + factor*(centre - vertex(:, worst)), lower), upper)
      end function beyond_centre

      recursive real(dp) function value_at(point)
         real(dp), intent(in) :: point(most)

         x(axes) = point(:m)
         value_at = guarded_value(s, objective, x)
      end function value_at

      !> Halve the simplex toward its best vertex. False if rounding lets nothing move.
      recursive logical function shrunk()
         integer :: k

         shrunk = .false.
         do k = 0, m
            other = vertex(:, best) + (vertex(:, k) - vertex(:, best))/2
            if (.not. any(abs(other - vertex(:, k)) > 0)) cycle
            shrunk = .true.
            vertex(:, k) = other
            height(k) = value_at(other)
         end do
      end function shrunk

   end subroutine nelder_mead

   !> x + step, or x - step if a bound leaves more room that way.
   pure real(dp) function first_move(x, step, lower, upper) result(moved)
      real(dp), intent(in) :: x, step, lower, upper
      real(dp) :: back

      moved = min(max(x + step, lower), upper)
      back = min(max(x - step, lower), upper)
      if (abs(back - x) > 2*abs(moved - x)) moved = back
   end function first_move

   !> The one place that calls the objective. After a stop, every point counts as infinitely bad.
   recursive real(dp) function guarded_value(s, objective, x) result(f)
      type(search), intent(inout) :: s
      class(dlg_objective), intent(inout) :: objective
      real(dp), intent(in) :: x(:)

      if (s%status == dlg_ok .and. s%evaluations >= s%budget) s%status = dlg_budget_spent
      if (s%status == dlg_ok) then
         f = objective%evaluate(x)
         s%evaluations = s%evaluations + 1
         if (objective%abort) s%status = dlg_aborted
         if (s%status == dlg_ok .and. .not. ieee_is_nan(f)) return
      end if
      f = ieee_value(f, ieee_positive_inf)
   end function guarded_value

end module dlg_minimizer
