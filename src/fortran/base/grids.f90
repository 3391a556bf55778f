!> Rising grids of frequencies: searching, joining, interpolating and integrating on them.
module dlg_grids
   use dlg_base, only: dp
   implicit none(type, external)
   private
   public :: count_below, count_up_to, joined, subdivided, interpolated
   public :: trapezoid_weights, bands, running_area

contains

   pure integer function count_below(grid, x)
      real(dp), intent(in) :: grid(:), x

      count_below = count_up_to(grid, x)
      do while (count_below > 0)
         if (grid(count_below) < x) exit
         count_below = count_below - 1
      end do
   end function count_below

   pure integer function count_up_to(grid, x) result(low)
      real(dp), intent(in) :: grid(:), x
      integer :: high, middle

      low = 0
      high = size(grid)
      do while (low < high)
         middle = high - (high - low)/2
         if (grid(middle) <= x) then
            low = middle
         else
            high = middle - 1
         end if
      end do
   end function count_up_to

   !> The points of both grids, where they overlap.
   pure function joined(a, b) result(both)
      real(dp), intent(in) :: a(:), b(:)
      real(dp), allocatable :: both(:)
      integer :: i, j, n

      allocate (both(size(a) + size(b)))
      i = count_below(a, b(1)) + 1
      j = count_below(b, a(1)) + 1
      n = 0
      do while (i <= size(a) .and. j <= size(b))
         n = n + 1
         both(n) = min(a(i), b(j))
         if (a(i) == both(n)) i = i + 1
         if (b(j) == both(n)) j = j + 1
      end do
      both = both(:n)
   end function joined

   !> The grid with each interval cut into equal parts.
   pure function subdivided(grid, parts) result(fine)
      real(dp), intent(in) :: grid(:)
      integer, intent(in) :: parts
      real(dp) :: fine((size(grid) - 1)*parts + 1)
      integer :: n, j

      n = size(grid)
      do j = 0, parts - 1
         fine(j + 1:(n - 1)*parts:parts) = grid(:n - 1) &
                                           + (grid(2:) - grid(:n - 1))*(real(j, dp)/parts)
      end do
      fine(size(fine)) = grid(n)
   end function subdivided

   !> Linear between the grid's points, and level beyond its ends.
   pure real(dp) function interpolated(grid, values, x) result(y)
      real(dp), intent(in) :: grid(:), values(:), x
      integer :: i

      i = count_up_to(grid, x)
      y = values(max(i, 1))
      if (i < 1 .or. i == size(grid)) return
      y = y + (values(i + 1) - y)*((x - grid(i))/(grid(i + 1) - grid(i)))
   end function interpolated

   pure function trapezoid_weights(grid) result(weights)
      real(dp), intent(in) :: grid(:)
      real(dp) :: weights(size(grid))
      integer :: n

      n = size(grid)
      if (n == 0) return
      weights(2:n - 1) = (grid(3:) - grid(:n - 2))/2
      weights(1) = (grid(min(2, n)) - grid(1))/2
      weights(n) = (grid(n) - grid(max(n - 1, 1)))/2
   end function trapezoid_weights

   !> The band that each of two or more frequencies stands for. The end ones have whole bands too.
   pure function bands(grid)
      real(dp), intent(in) :: grid(:)
      real(dp) :: bands(size(grid))

      bands = trapezoid_weights(grid)
      bands(1) = 2*bands(1)
      bands(size(grid)) = 2*bands(size(grid))
   end function bands

   !> The trapezoid integral from the first point up to each point.
   pure function running_area(grid, values) result(area)
      real(dp), intent(in) :: grid(:), values(:)
      real(dp) :: area(size(grid))
      integer :: i

      area = 0
      do i = 2, size(grid)
         area(i) = area(i - 1) + (values(i) + values(i - 1))*(grid(i) - grid(i - 1))/2
      end do
   end function running_area

end module dlg_grids
