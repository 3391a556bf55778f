!> Kinds, constants, status codes and the thread count: what every other module needs.
module dlg_base
   use, intrinsic :: iso_fortran_env, only: dp => real64, int32, int64
   use omp_lib, only: omp_get_max_threads, omp_get_num_procs
   implicit none(type, external)
   private
   public :: dp, int32, int64, dlg_message, is_finite, all_finite, is_positive, largest_size
   public :: dot, team_size

   real(dp), parameter, public :: pi = 3.14159265358979323846_dp
   real(dp), parameter, public :: gravity = 9.81_dp

   ! Mirrored in include/dlg.h. Released numbers never change.
   integer, parameter, public :: dlg_ok = 0
   integer, parameter, public :: dlg_bad_size = 1
   integer, parameter, public :: dlg_bad_value = 2
   integer, parameter, public :: dlg_bad_amplitudes = 3
   integer, parameter, public :: dlg_bad_tev = 4
   integer, parameter, public :: dlg_bad_bounds = 5
   integer, parameter, public :: dlg_short_exposure = 6
   integer, parameter, public :: dlg_beyond_x_max = 7
   integer, parameter, public :: dlg_no_memory = 8
   integer, parameter, public :: dlg_budget_spent = 9
   integer, parameter, public :: dlg_aborted = 10
   integer, parameter, public :: dlg_no_finite_value = 11
   integer, parameter, public :: dlg_not_prepared = 12
   integer, parameter, public :: dlg_low_acceptance = 13
   integer, parameter, public :: dlg_unbounded = 14
   integer, parameter, public :: dlg_bad_target = 15
   integer, parameter, public :: dlg_small_step = 16
   integer, parameter, public :: dlg_no_file = 17
   integer, parameter, public :: dlg_bad_file = 18

contains

   !> What a status means. The length is fixed because gfortran keeps the length of an
   !> allocatable result in static memory, which is not safe between threads.
   pure function dlg_message(status) result(text)
      integer, intent(in) :: status
      character(len=120) :: text

      select case (status)
      case (dlg_ok)
         text = "success"
      case (dlg_bad_size)
         text = "an array is empty, or the arrays' sizes do not agree"
      case (dlg_bad_value)
         text = "an argument is NaN, infinite or outside its range"
      case (dlg_bad_amplitudes)
         text = "amplitudes must be finite, not negative, and not all zero"
      case (dlg_bad_tev)
         text = "the target extreme value must be above 0 and at most 30 sigma"
      case (dlg_bad_bounds)
         text = "a lower bound is NaN or lies above its upper bound"
      case (dlg_short_exposure)
         text = "the exposure holds too few waves; lengthen it or lower the risk"
      case (dlg_beyond_x_max)
         text = "the target is too near the sum of the amplitudes, or beyond; use more components"
      case (dlg_no_memory)
         text = "not enough memory; ask for less at a time"
      case (dlg_budget_spent)
         text = "the budget of evaluations ran out; the best point so far is returned"
      case (dlg_aborted)
         text = "the objective asked to stop; the best point so far is returned"
      case (dlg_no_finite_value)
         text = "the objective gave no finite value at any point tried"
      case (dlg_not_prepared)
         text = "the sampler, ensemble or wave has not been made"
      case (dlg_low_acceptance)
         text = "almost no draw reaches the target; use more components or the joint law"
      case (dlg_unbounded)
         text = "the objective falls without limit; give bounds"
      case (dlg_bad_target)
         text = "give exactly one of exposure, tev and level; risk needs an exposure, and a " &
                //"trough the side of minima"
      case (dlg_small_step)
         text = "a first step is too small to change x or the objective; give larger steps"
      case (dlg_no_file)
         text = "the file cannot be opened"
      case (dlg_bad_file)
         text = "the file is damaged, or is not a wave file of a version that this library reads"
      case default
         text = "unknown status"
      end select
   end function dlg_message

   !> Tested on the bits, so that a NaN cannot trip a host that traps invalid operations.
   elemental logical function is_finite(x)
      real(dp), intent(in) :: x

      is_finite = ibits(transfer(x, 0_int64), 52, 11) /= 2047
   end function is_finite

   !> As all(is_finite(x)), but in vectors. Only an exponent of all ones carries when 1 is added.
   pure logical function all_finite(x)
      real(dp), intent(in) :: x(:)
      integer(int64) :: carries
      integer :: i

      carries = 0
      do i = 1, size(x)
         carries = ior(carries, ibits(transfer(x(i), 0_int64), 52, 11) + 1)
      end do
      all_finite = carries < 2048
   end function all_finite

   !> As maxval(abs(x)) for finite numbers, but in vectors.
   pure real(dp) function largest_size(x) result(largest)
      real(dp), intent(in), contiguous :: x(:)
      real(dp) :: top
      integer :: i

      top = 0
      !$omp simd simdlen(8) reduction(max:top)
      do i = 1, size(x)
         top = max(top, abs(x(i)))
      end do
      largest = top
   end function largest_size

   !> As dot_product, but in vectors, which sum in another order.
   pure real(dp) function dot(x, y)
      real(dp), intent(in), contiguous :: x(:), y(:)
      real(dp) :: total
      integer :: i

      total = 0
      !$omp simd simdlen(8) reduction(+:total)
      do i = 1, size(x)
         total = total + x(i)*y(i)
      end do
      dot = total
   end function dot

   elemental logical function is_positive(x)
      real(dp), intent(in) :: x

      is_positive = is_finite(x)
      if (is_positive) is_positive = x > 0
   end function is_positive

   !> Threads to use on a job of roughly `nanoseconds`. `threads` absent or 0 means OpenMP's limit.
   integer function team_size(nanoseconds, threads)
      real(dp), intent(in) :: nanoseconds
      integer, intent(in), optional :: threads
      ! Waking a thread for less work than this costs more than it saves.
      real(dp), parameter :: least_share = 5.0e4_dp

      team_size = omp_get_max_threads()
      if (present(threads)) then
         if (threads > 0) team_size = min(threads, 4*omp_get_num_procs())
      end if
      team_size = max(1, int(min(real(team_size, dp), nanoseconds/least_share)))
   end function team_size

end module dlg_base
