!> A stable sort, so that ties fall the same way on every machine.
module dlg_sorting
   use dlg_base, only: dp
   implicit none(type, external)
   private
   public :: falling_order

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

end module dlg_sorting
