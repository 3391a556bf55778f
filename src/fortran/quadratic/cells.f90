!> Double sums on any frequencies. Each pair is spread by a B-spline over a few nodes of an even
!> grid of frequencies, as in a non-uniform FFT, and the nodes' series is divided by the spline's
!> transform. The grid is cut in slabs whatever the threads, so the result does not depend on them.
module dlg_cells
   use dlg_base, only: dp, pi, team_size, dlg_ok, dlg_no_memory
   use dlg_grids, only: count_below
   use dlg_interrupts, only: interrupted
   use dlg_pair_loops_plain, only: lanes, taps
   use dlg_pairs, only: pair_table, has_part, pair_row, sum_part, difference_part
   implicit none(type, external)
   private
   public :: node_grid, nodes_needed, make_grid, node_frequencies, spline_gain, sum_cells

   !> Nodes in each 2 pi / span of frequency. A term is then out by 11^-8, or 5e-9, at the ends.
   real(dp), parameter :: oversampling = 6
   !> Pairs that are sorted together, and that a slab should hold for each component.
   integer, parameter :: capacity = 16384, row_length = 24

   !> Cell m lies between the frequencies lowest + m step and the next.
   type :: node_grid
      real(dp) :: lowest = 0, step = 1
      !> In all, and in a slab.
      integer :: cells = 0, slab = 0
      real(dp) :: spline(taps, taps) = 0
   end type node_grid

   !> Pairs as they are found, and then sorted by cell.
   type :: pair_list
      integer :: count = 0
      integer, allocatable :: ij(:, :), cell(:), sorted_ij(:, :), last(:)
      real(dp), allocatable :: re(:), im(:), offset(:), sorted_offset(:), weight(:, :)
      complex(dp), allocatable :: q(:)
   end type pair_list

contains

   !> The lowest and the highest frequency of any pair.
   pure function band(pairs)
      type(pair_table), intent(in) :: pairs
      real(dp) :: band(2), ends(2)

      ends = pairs%omega_e([1, size(pairs%order)])
      band = merge(2*ends, [0.0_dp, ends(2) - ends(1)], has_part(pairs, sum_part))
      if (has_part(pairs, difference_part)) then
         band = [min(band(1), 0.0_dp), max(band(2), ends(2) - ends(1))]
      end if
   end function band

   !> For times that span so many seconds.
   pure real(dp) function nodes_needed(pairs, span)
      type(pair_table), intent(in) :: pairs
      real(dp), intent(in) :: span
      real(dp) :: ends(2)

      ends = band(pairs)
      nodes_needed = oversampling*(ends(2) - ends(1))*span/(2*pi)
   end function nodes_needed

   pure type(node_grid) function make_grid(pairs, span) result(grid)
      type(pair_table), intent(in) :: pairs
      real(dp), intent(in) :: span
      real(dp) :: ends(2), width
      integer :: slabs

      ends = band(pairs)
      slabs = max(4, size(pairs%order)/row_length)
      grid%cells = max(ceiling(nodes_needed(pairs, span)), taps*slabs)
      width = max(ends(2) - ends(1), 1.0e-3_dp/(1 + span))
      grid%lowest = ends(1)
      grid%step = width/grid%cells
      grid%slab = (grid%cells + slabs - 1)/slabs
      grid%spline = spline_pieces()
   end function make_grid

   !> Row m holds the powers of u in the B-spline's weight at node m, for a point u into its cell.
   pure function spline_pieces() result(spline)
      real(dp) :: spline(taps, taps)
      integer :: m, k, power

      spline = 0
      do power = 0, taps - 1
         do m = 1, taps
            do k = 0, taps - m
               spline(m, power + 1) = spline(m, power + 1) + (-1)**k*choose(taps, k) &
                                      *choose(taps - 1, power)*(taps - m - k)**(taps - 1 - power)
            end do
         end do
      end do
      spline = spline/product([(k, k=1, taps - 1)])
   end function spline_pieces

   pure real(dp) function choose(n, k)
      integer, intent(in) :: n, k
      integer :: i

      choose = 1
      do i = 1, k
         choose = choose*(n + 1 - i)/i
      end do
   end function choose

   pure function node_frequencies(grid) result(omega)
      type(node_grid), intent(in) :: grid
      real(dp), allocatable :: omega(:)
      integer :: m

      omega = [(grid%lowest + (m - taps/2)*grid%step, m=1, grid%cells + taps - 1)]
   end function node_frequencies

   !> What undoes the spreading, so many seconds from the middle of the times.
   elemental real(dp) function spline_gain(grid, lag) result(gain)
      type(node_grid), intent(in) :: grid
      real(dp), intent(in) :: lag
      real(dp) :: x

      x = max(abs(grid%step*lag/2), 1.0e-20_dp)
      gain = (x/sin(x))**taps
   end function spline_gain

   !> The real and imaginary parts of each node's coefficient, for each wave. `turn` takes the
   !> components to the middle of the times, which is then the origin of the nodes' phases.
   subroutine sum_cells(pairs, grid, turn, c, re, im, status, threads)
      type(pair_table), intent(in) :: pairs
      type(node_grid), intent(in) :: grid
      complex(dp), intent(in) :: turn(:), c(:, :)
      real(dp), intent(out) :: re(:, :), im(:, :)
      integer, intent(out) :: status
      integer, intent(in), optional :: threads
      real(dp), allocatable :: packed(:, :, :, :), nodes(:, :, :, :)
      integer :: n, groups, failure
      logical :: stopped

      stopped = .false.
      n = size(pairs%order)
      groups = (size(c, 2) + lanes - 1)/lanes
      allocate (packed(lanes, 2, n, groups), nodes(lanes, 2, size(re, 1), groups), stat=failure)
      status = merge(dlg_ok, dlg_no_memory, failure == 0)
      if (failure /= 0) return
      !$omp parallel num_threads(team_size(real(n, dp)**2*(10 + 6*groups), threads)) &
      !$omp reduction(max:status)
      call share_of_cells(pairs, grid, turn, c, packed, nodes, re, im, stopped, status)
      !$omp end parallel
   end subroutine sum_cells

   subroutine share_of_cells(pairs, grid, turn, c, packed, nodes, re, im, stopped, status)
      type(pair_table), intent(in) :: pairs
      type(node_grid), intent(in) :: grid
      complex(dp), intent(in) :: turn(:), c(:, :)
      real(dp), intent(inout), contiguous :: packed(:, :, :, :), nodes(:, :, :, :)
      real(dp), intent(inout) :: re(:, :), im(:, :)
      logical, intent(inout) :: stopped
      integer, intent(out) :: status
      type(pair_list) :: list
      integer :: group, lane, part, parity, first, failure

      allocate (list%ij(2, capacity), list%cell(capacity), list%sorted_ij(2, capacity), &
                list%last(0:grid%slab), list%re(capacity), list%im(capacity), &
                list%offset(capacity), list%sorted_offset(capacity), list%weight(taps, capacity), &
                list%q(capacity), stat=failure)
      status = merge(dlg_ok, dlg_no_memory, failure == 0)
      if (failure == 0) list%im = 0
      !$omp do
      do group = 1, size(nodes, 4)
         nodes(:, :, :, group) = 0
         packed(:, :, :, group) = 0
         do lane = 1, min(lanes, size(c, 2) - lanes*(group - 1))
            associate (turned => turn*c(pairs%order, lanes*(group - 1) + lane))
               packed(lane, 1, :, group) = real(turned)
               packed(lane, 2, :, group) = aimag(turned)
            end associate
         end do
      end do
      do part = difference_part, sum_part, 2
         if (.not. has_part(pairs, part)) cycle
         ! Neighbouring slabs share nodes, so they take turns.
         do parity = 0, 1
            !$omp do schedule(dynamic)
            do first = parity*grid%slab, grid%cells - 1, 2*grid%slab
               if (failure /= 0) cycle
               call sum_slab(pairs, grid, part, first, list, packed, nodes, stopped)
            end do
         end do
      end do
      !$omp do
      do group = 1, size(nodes, 4)
         do lane = 1, min(lanes, size(c, 2) - lanes*(group - 1))
            re(:, lanes*(group - 1) + lane) = nodes(lane, 1, :, group)
            im(:, lanes*(group - 1) + lane) = nodes(lane, 2, :, group)
         end do
      end do
   end subroutine share_of_cells

   !> The pairs whose frequencies lie in the slab that starts at cell `first`.
   subroutine sum_slab(pairs, grid, part, first, list, packed, nodes, stopped)
      type(pair_table), intent(in) :: pairs
      type(node_grid), intent(in) :: grid
      integer, intent(in) :: part, first
      type(pair_list), intent(inout) :: list
      real(dp), intent(in), contiguous :: packed(:, :, :, :)
      real(dp), intent(inout), contiguous :: nodes(:, :, :, :)
      logical, intent(inout) :: stopped
      real(dp) :: place
      integer :: cells, i, j, last, count, p

      if (interrupted(stopped)) return
      cells = min(grid%slab, grid%cells - first)
      list%count = 0
      do i = 1, size(pairs%order)
         j = max(i, partners_below(pairs, grid, part, i, first) + 1)
         last = partners_below(pairs, grid, part, i, first + cells)
         do while (j <= last)
            count = min(last - j + 1, capacity - list%count)
            call pair_row(pairs, part, i, j, count, list%re(list%count + 1:), &
                          list%im(list%count + 1:))
            do p = list%count + 1, list%count + count
               place = (pairs%omega_e(j) + part*pairs%omega_e(i) - grid%lowest)/grid%step - first
               list%ij(:, p) = [i, j]
               list%cell(p) = min(int(max(place, 0.0_dp)), cells - 1) + 1
               list%offset(p) = place - (list%cell(p) - 1)
               j = j + 1
            end do
            list%count = list%count + count
            if (list%count < capacity) cycle
            if (interrupted(stopped)) return
            call spread_list(pairs, grid, part, first, cells, list, packed, nodes)
         end do
      end do
      if (list%count > 0) call spread_list(pairs, grid, part, first, cells, list, packed, nodes)
   end subroutine sum_slab

   !> How many components make a frequency with component i that lies before `cell`.
   pure integer function partners_below(pairs, grid, part, i, cell) result(count)
      type(pair_table), intent(in) :: pairs
      type(node_grid), intent(in) :: grid
      integer, intent(in) :: part, i, cell

      count = merge(0, size(pairs%order), cell == 0)
      if (cell == 0 .or. cell == grid%cells) return
      count = count_below(pairs%omega_e, grid%lowest + cell*grid%step - part*pairs%omega_e(i))
   end function partners_below

   !> Sort the pairs by cell, add them to the nodes of every wave, and empty the list.
   pure subroutine spread_list(pairs, grid, part, first, cells, list, packed, nodes)
      type(pair_table), intent(in) :: pairs
      type(node_grid), intent(in) :: grid
      integer, intent(in) :: part, first, cells
      type(pair_list), intent(inout) :: list
      real(dp), intent(in), contiguous :: packed(:, :, :, :)
      real(dp), intent(inout), contiguous :: nodes(:, :, :, :)
      integer :: p, m, at, group

      list%last = 0
      do p = 1, list%count
         if (list%cell(p) < cells) list%last(list%cell(p) + 1) = list%last(list%cell(p) + 1) + 1
      end do
      do m = 1, cells
         list%last(m) = list%last(m) + list%last(m - 1)
      end do
      ! Each cell's entry starts as the end of the cell before, and grows to its own.
      do p = 1, list%count
         at = list%last(list%cell(p)) + 1
         list%last(list%cell(p)) = at
         list%sorted_ij(:, at) = list%ij(:, p)
         list%sorted_offset(at) = list%offset(p)
         list%q(at) = cmplx(list%re(p), list%im(p), dp)
      end do
      call pairs%hot%spline_weights(list%count, list%sorted_offset, grid%spline, list%weight)
      do group = 1, size(nodes, 4)
         call pairs%hot%add_cells(cells, list%last, list%count, list%sorted_ij, list%q, &
                                  list%weight, real(part, dp), size(pairs%order), &
                                  packed(:, :, :, group), nodes(:, :, first + 1:, group))
      end do
      list%count = 0
   end subroutine spread_list

end module dlg_cells
