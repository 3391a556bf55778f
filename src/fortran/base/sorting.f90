!> A stable sort, so that ties fall the same way on every machine.
module dlg_sorting
   use dlg_base, only: dp, int64
   implicit none(type, external)
   private
   public :: falling_order, falling_exponents

contains

   !> The indices that list `key` from largest to smallest, by merge sort.
   pure function falling_order(key) result(order)
      real(dp), intent(in) :: key(:)
      integer, allocatable :: order(:), merged(:)
      integer :: n, run, first, middle, last, i, j, k
      logical :: take_left

      n = size(key)
      allocate (order(n), merged(n))
      do i = 1, n
         order(i) = i
      end do
      run = 1
      do while (run < n)
         do first = 1, n, 2*run
            middle = min(first + run, n + 1)
            last = min(first + 2*run - 1, n)
            i = first
            j = middle
            do k = first, last
               take_left = i < middle
               if (take_left .and. j <= last) take_left = key(order(i)) >= key(order(j))
               merged(k) = order(merge(i, j, take_left))
               i = i + merge(1, 0, take_left)
               j = j + merge(0, 1, take_left)
            end do
         end do
         order = merged
         run = 2*run
      end do
   end function falling_order

   !> The same for the binary exponents of positive keys, by counting.
   pure function falling_exponents(key) result(order)
      real(dp), intent(in) :: key(:)
      integer :: order(size(key)), power(size(key)), before(0:2047), i, held, here

      before = 0
      do i = 1, size(key)
         power(i) = int(ibits(transfer(key(i), 0_int64), 52, 11))
         before(power(i)) = before(power(i)) + 1
      end do
      held = 0
      do i = 2047, 0, -1
         here = before(i)
         before(i) = held
         held = held + here
      end do
      do i = 1, size(key)
         before(power(i)) = before(power(i)) + 1
         order(before(power(i))) = i
      end do
   end function falling_exponents

end module dlg_sorting
