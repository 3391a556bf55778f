!> A non-uniform FFT, from components at any frequencies to values at evenly spaced nodes.
!>
!> Its window is the "exponential of a semicircle" of Barnett, Magland and af Klinteberg (2019).
!> The same window interpolates between the nodes.
module dlg_gridding
   use dlg_base, only: dp, pi, dlg_ok, dlg_no_memory
   use dlg_dispatch, only: kernel_set
   use dlg_gridded_plain, only: reach
   use dlg_series_plain, only: lanes, degree, whole
   implicit none(type, external)
   private
   public :: grid_plan, plan_grid, sum_on_nodes, most_nodes, window_weights, window_gain, reach

   !> The window keeps its accuracy up to so many cycles for each node. A little over a quarter
   !> lets an FFT give half its length in nodes, and the window's margins too.
   real(dp), parameter, public :: passband = 0.265_dp

   real(dp), parameter :: edge = reach + 0.5_dp, sharpness = 4.53_dp*edge
   integer, parameter :: terms = 2*degree + 2
   real(dp), parameter :: counting(0:terms - 1) = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]
   real(dp), parameter :: row(terms, terms) = spread(counting, 2, terms), &
                          column(terms, terms) = transpose(row)
   !> The coefficient of x^row in Chebyshev's polynomial T_column(x).
   real(dp), parameter :: powers(0:terms - 1, 0:terms - 1) &
      = merge(1, 0, row <= column .and. mod(row + column, 2.0_dp) == 0) &
        *(-1)**nint(abs(column - row)/2)*merge(2.0_dp, column, column == 0)*2**(row - 1) &
        *gamma(max((column + row)/2, 1.0_dp))/gamma(abs(column - row)/2 + 1)/gamma(row + 1)
   real(dp), parameter :: to_chebyshev(terms, terms) &
      = min(row + 1, 2.0_dp)*cos(row*(column + 0.5_dp)*pi/terms)/terms
   real(dp), parameter :: places(terms, 0:reach) &
      = column(:, :reach + 1) + cos((row(:, :reach + 1) + 0.5_dp)*pi/terms)/2
   !> The window at k + x, for |x| up to a half, as a polynomial through Chebyshev's points.
   real(dp), parameter :: pieces(0:terms - 1, 0:reach) = 2**row(:, :reach + 1) &
      *matmul(powers, matmul(to_chebyshev, exp(sharpness*(sqrt(1 - (places/edge)**2) - 1))))
   !> Its Fourier series over the nodes, as a polynomial in the cosine.
   real(dp), parameter :: response(0:degree) = matmul(powers(:degree, :reach), &
      [1.0_dp, 2*exp(sharpness*(sqrt(1 - (counting(1:reach)/edge)**2) - 1))])

   !> See kernels/gridded.f90 for the tables.
   type :: grid_plan
      integer :: m = 0, nodes = 0
      integer, allocatable :: order(:), nearest(:), below(:), pair(:)
      real(dp), allocatable :: weight(:, :), gain(:), twiddle(:, :)
   end type grid_plan

contains

   !> That an FFT of length m gives accurately.
   pure integer function most_nodes(m)
      integer, intent(in) :: m

      most_nodes = int(2*passband*m)
   end function most_nodes

   !> The window at the nodes around each of n places, which lie `past` their nearest node.
   subroutine window_weights(hot, n, past, weight)
      type(kernel_set), intent(in) :: hot
      integer, intent(in) :: n
      real(dp), intent(in) :: past(n)
      real(dp), intent(out) :: weight(n, -reach:reach)
      integer :: k

      call hot%polynomial(pieces(::2, 0), n, past**2, weight(:, 0))
      do k = 1, reach
         call hot%mirrored_polynomials(pieces(:, k), n, past, weight(:, -k), weight(:, k))
      end do
   end subroutine window_weights

   !> What undoes the window, for waves that turn by angles of these cosines from node to node.
   function window_gain(hot, cosine) result(gain)
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in), contiguous :: cosine(:)
      real(dp) :: gain(size(cosine))

      call hot%polynomial(response, size(cosine), cosine, gain)
      gain = 1/gain
   end function window_gain

   !> For an FFT of length m, and components that turn by so many cycles from node to node.
   subroutine plan_grid(plan, hot, m, nodes, cycles, status)
      type(grid_plan), intent(out) :: plan
      type(kernel_set), intent(in) :: hot
      integer, intent(in) :: m, nodes
      real(dp), intent(in) :: cycles(:)
      integer, intent(out) :: status
      real(dp), allocatable :: past(:), angle(:)
      integer, allocatable :: nearest(:), reversed(:)
      integer :: n, j, k, failure

      n = size(cycles)
      plan%m = m
      plan%nodes = nodes
      allocate (plan%order(n), plan%weight(n, -reach - 1:reach + 1), plan%twiddle(0:m - 1, 2), &
                plan%pair(nodes), angle(0:m - 1), reversed(0:m/2 - 1), past(n), nearest(n), &
                plan%nearest(n), plan%gain(nodes), stat=failure)
      status = merge(dlg_ok, dlg_no_memory, failure == 0)
      if (failure /= 0) return

      past = m*(cycles - rounded(cycles))
      nearest = int(rounded(past))
      call sort_by_node(plan, nearest)
      past = past(plan%order) - plan%nearest
      plan%weight(:, -reach - 1) = 0
      plan%weight(:, reach + 1) = 0
      call window_weights(hot, n, past, plan%weight(:, -reach:reach))

      do k = 0, m - 1
         angle(k) = k*(2*pi/m)
      end do
      call hot%unit_circle(m, angle, plan%twiddle(:, 1), plan%twiddle(:, 2))
      reversed(0) = 0
      k = 1
      do while (k < m/2)
         reversed(k:2*k - 1) = reversed(:k - 1) + m/(4*k)
         k = 2*k
      end do
      j = nodes/2
      plan%pair(:j) = reversed(m/2 - j:)
      plan%pair(j + 1:) = reversed(:nodes - j - 1)
      angle(:j - 1) = plan%twiddle(m - j:, 1)
      angle(j:nodes - 1) = plan%twiddle(:nodes - j - 1, 1)
      ! Each component is there twice, as itself and as its conjugate.
      plan%gain = window_gain(hot, angle(:nodes - 1))/2
   end subroutine plan_grid

   !> To a whole number, without the call that `anint` makes.
   elemental real(dp) function rounded(x)
      real(dp), intent(in) :: x

      rounded = (x + whole) - whole
   end function rounded

   pure subroutine sort_by_node(plan, nearest)
      type(grid_plan), intent(inout) :: plan
      integer, intent(in) :: nearest(:)
      integer :: j, k

      allocate (plan%below(minval(nearest) - 2*reach:maxval(nearest) + 2*reach + 2), source=0)
      do j = 1, size(nearest)
         plan%below(nearest(j)) = plan%below(nearest(j)) + 1
      end do
      do k = lbound(plan%below, 1) + 1, ubound(plan%below, 1)
         plan%below(k) = plan%below(k) + plan%below(k - 1)
      end do
      do j = size(nearest), 1, -1
         plan%order(plan%below(nearest(j))) = j
         plan%below(nearest(j)) = plan%below(nearest(j)) - 1
      end do
      plan%nearest = nearest(plan%order)
   end subroutine sort_by_node

   !> The real parts of eight sums of components, each times h. The coefficients are those at node
   !> nodes / 2, counted from 0. The arrays serve twice, so that the work stays in the cache.
   subroutine sum_on_nodes(plan, hot, h, c, sums)
      type(grid_plan), intent(in) :: plan
      type(kernel_set), intent(in) :: hot
      complex(dp), intent(in), contiguous :: h(:)
      !> The coefficients (components, 2, lanes), which are used up.
      real(dp), intent(inout) :: c(lanes, max(2*size(h), plan%m))
      real(dp), intent(out) :: sums(lanes, max(2*size(h), plan%nodes))

      call hot%pair_lanes(size(h), c, h, plan%order, sums)
      call hot%spread_on_grid(size(h), sums, plan%nearest, plan%weight, plan%nearest(1), &
                              plan%nearest(size(h)), plan%below, plan%m, c)
      call hot%transform(plan%m, c, 1, plan%twiddle, plan%m)
      call hot%read_grid(plan%m, c, plan%nodes, plan%pair, plan%gain, sums)
   end subroutine sum_on_nodes

end module dlg_gridding
