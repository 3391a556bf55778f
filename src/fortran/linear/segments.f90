!> The cheapest way from components to a record's times, a segment of the record at a time.
!>
!> Every way ends in weighted sums of some values:
!>
!> - The plain sum weighs the coefficients by cosines and sines. It suits few times or components.
!> - The FFT gives the series at nodes, about four to the shortest period, and the window
!>   interpolates between them. With even steps its weights repeat.
!> - Even steps that are too long for that to pay are themselves the nodes.
module dlg_segments
   use dlg_base, only: dp, pi, largest_size, dlg_ok
   use dlg_dispatch, only: kernel_set
   use dlg_gridding, only: grid_plan, plan_grid, most_nodes, passband, reach, window_weights, &
                           window_gain
   use dlg_series_plain, only: block, lanes
   use dlg_sorting, only: falling_order
   implicit none(type, external)
   private
   public :: series_plan, plan_series, stencil, make_stencil, middle_time

   !> Even steps after which the weights repeat.
   integer, parameter :: period = 8*block
   !> Uneven times in a segment, which keeps their weights near the cache.
   integer, parameter :: most_times = 4096

   type :: series_plan
      !> Its length m is 0 for the plain sum.
      type(grid_plan) :: grid
      !> Seconds from node to node, and for even steps the nodes in a period.
      real(dp) :: spacing = 0
      integer :: shift = 0
      !> In processor cycles for all the series, roughly as measured with AVX2.
      real(dp) :: cost = 0
      !> Segment s holds the times after the first ends(s - 1), up to ends(s).
      integer, allocatable :: ends(:)
      !> Where each time belongs in the result, if they had to be sorted.
      integer, allocatable :: order(:)
      real(dp), allocatable :: t(:), omega(:)
      !> H, with the interpolation undone.
      complex(dp), allocatable :: h(:)
   end type series_plan

   !> The weights of a segment, as `weighted_sums` takes them.
   type :: stencil
      integer :: segment = 0
      real(dp), allocatable :: weight(:, :)
      integer, allocatable :: first(:), rows(:)
   end type stencil

contains

   subroutine plan_series(plan, hot, omega, h, t, waves, status)
      type(series_plan), intent(out) :: plan
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in), contiguous :: omega(:), t(:)
      complex(dp), intent(in) :: h(:)
      integer, intent(in) :: waves
      integer, intent(out) :: status
      real(dp), allocatable :: circle(:, :)
      integer :: m, nodes, n

      n = size(omega)
      allocate (plan%omega, source=omega)
      allocate (plan%t, source=t)
      allocate (plan%h, source=h)
      ! The other ways must beat the plain sum.
      plan%cost = n*(groups(real(waves, dp))*(30 + 2.5_dp*size(t)) + 6.0_dp*size(t))
      if (evenly_spaced(t)) then
         call cut_even_steps(plan, waves, m, nodes)
      else
         call cut_uneven_times(plan, waves, m, nodes)
      end if
      status = dlg_ok
      if (m == 0) then
         call cut_equally(plan, block*max(1, min(2**13/n, most_times/block)))
         return
      end if
      call plan_grid(plan%grid, hot, m, nodes, omega*(plan%spacing/(2*pi)), status)
      if (plan%shift == period) return
      allocate (circle(n, 2))
      call hot%unit_circle(n, omega*plan%spacing, circle(:, 1), circle(:, 2))
      plan%h(:) = h*window_gain(hot, circle(:, 1))
   end subroutine plan_series

   !> True if t is a sloping line to within its own rounding.
   pure logical function evenly_spaced(t)
      real(dp), intent(in), contiguous :: t(:)
      real(dp) :: dt, worst
      integer :: i

      evenly_spaced = t(size(t)) /= t(1)
      if (.not. evenly_spaced) return
      dt = (t(size(t)) - t(1))/(size(t) - 1)
      worst = 0
      !$omp simd reduction(max:worst)
      do i = 1, size(t)
         worst = max(worst, abs(t(1) + (i - 1)*dt - t(i)))
      end do
      evenly_spaced = worst <= 8*epsilon(dt)*max(abs(t(1)), abs(t(size(t))))
   end function evenly_spaced

   !> m is 0 if the plain sum is cheaper. Segments share their weights, so those of a few series
   !> can fill the lanes between them.
   pure subroutine cut_even_steps(plan, waves, m, nodes)
      type(series_plan), intent(inout) :: plan
      integer, intent(in) :: waves
      integer, intent(out) :: m, nodes
      real(dp) :: dt, cost
      integer :: shifts(2), way, power, margin, periods, whole, pieces, best

      dt = (plan%t(size(plan%t)) - plan%t(1))/(size(plan%t) - 1)
      shifts(1) = period
      shifts(2) = max(1, ceiling(period*min(abs(dt)*nodes_per_second(plan), 1.0_dp)))
      whole = (size(plan%t) - 1)/period + 1
      m = 0
      nodes = 0
      do way = 1, 2
         margin = merge(0, 2*reach + 1, shifts(way) == period)
         do power = 6, 20
            periods = min((most_nodes(2**power) - margin)/shifts(way), whole)
            if (periods < 1) cycle
            pieces = (whole - 1)/periods + 1
            periods = (whole - 1)/pieces + 1
            cost = fft_cost(plan, power, groups(real(waves, dp)*pieces)) &
                   + real(waves, dp)/lanes*size(plan%t)*(margin + block*shifts(way)/period)
            if (cost >= plan%cost) cycle
            plan%cost = cost
            m = 2**power
            nodes = periods*shifts(way) + margin
            plan%shift = shifts(way)
            best = periods
         end do
      end do
      if (m == 0) return
      plan%spacing = dt*period/plan%shift
      call cut_equally(plan, best*period)
   end subroutine cut_even_steps

   pure subroutine cut_uneven_times(plan, waves, m, nodes)
      type(series_plan), intent(inout) :: plan
      integer, intent(in) :: waves
      integer, intent(out) :: m, nodes
      real(dp) :: steps, span, pieces, cost, length
      integer :: power, room, i, s

      steps = size(plan%t)
      span = maxval(plan%t) - minval(plan%t)
      plan%spacing = 1/max(nodes_per_second(plan), 1/max(span, 1.0_dp))
      span = span/plan%spacing + 1
      m = 0
      nodes = 0
      do power = 6, 20
         room = most_nodes(2**power) - 2*reach - 2
         pieces = min(steps, aint(max(span/room, (steps - 1)/most_times)) + 1)
         cost = groups(real(waves, dp))
         cost = fft_cost(plan, power, cost*pieces) + 80*steps &
                + cost*(steps*(2*reach + 1) + block*min(span, pieces*room))
         if (cost >= plan%cost) cycle
         plan%cost = cost
         m = 2**power
         nodes = int(min(real(room, dp), span)) + 2*reach + 2
      end do
      if (m == 0) return

      if (any(plan%t(2:) < plan%t(:size(plan%t) - 1))) then
         plan%order = falling_order(-plan%t)
         plan%t = plan%t(plan%order)
      end if
      length = (nodes - 2*reach - 2)*plan%spacing
      allocate (plan%ends(0:size(plan%t)), source=0)
      s = 1
      do i = 1, size(plan%t)
         if (plan%t(i) - plan%t(plan%ends(s - 1) + 1) > length &
             .or. i - plan%ends(s - 1) > most_times) s = s + 1
         plan%ends(s) = i
      end do
      call keep_ends(plan, plan%ends(1:s))
   end subroutine cut_uneven_times

   pure real(dp) function nodes_per_second(plan)
      type(series_plan), intent(in) :: plan

      nodes_per_second = largest_size(plan%omega)/(2*pi*passband)
   end function nodes_per_second

   pure real(dp) function groups(series)
      real(dp), intent(in) :: series

      groups = aint((series - 1)/lanes) + 1
   end function groups

   !> Of so many transforms of length 2^power, and of their plan.
   pure real(dp) function fft_cost(plan, power, transforms) result(cost)
      type(series_plan), intent(in) :: plan
      integer, intent(in) :: power
      real(dp), intent(in) :: transforms

      ! A grid that spills from the cache pays for the memory traffic.
      cost = 500 + 80.0_dp*size(plan%omega) + merge(2.2_dp, 1.7_dp, power > 12)*power*2**power
      cost = transforms*cost + 50.0_dp*size(plan%omega) + 8.0_dp*2**power
   end function fft_cost

   pure subroutine cut_equally(plan, length)
      type(series_plan), intent(inout) :: plan
      integer, intent(in) :: length
      integer :: s

      call keep_ends(plan, [(s*length, s=1, (size(plan%t) - 1)/length), size(plan%t)])
   end subroutine cut_equally

   pure subroutine keep_ends(plan, ends)
      type(series_plan), intent(inout) :: plan
      integer, intent(in) :: ends(:)
      integer, allocatable :: kept(:)

      allocate (kept(0:size(ends)), source=0)
      kept(1:) = ends
      call move_alloc(kept, plan%ends)
   end subroutine keep_ends

   !> The time at which a segment wants its coefficients.
   pure real(dp) function middle_time(plan, segment)
      type(series_plan), intent(in) :: plan
      integer, intent(in) :: segment

      middle_time = 0
      if (plan%grid%m == 0) return
      middle_time = plan%t(plan%ends(segment - 1) + 1) &
                    + (plan%grid%nodes/2 - margin_of(plan))*plan%spacing
   end function middle_time

   !> Nodes before a segment's first time.
   pure integer function margin_of(plan)
      type(series_plan), intent(in) :: plan

      margin_of = merge(0, reach, plan%shift == period)
   end function margin_of

   !> Give `part` the weights of that segment, unless it has them.
   subroutine make_stencil(plan, hot, segment, part)
      type(series_plan), intent(in) :: plan
      type(kernel_set), intent(in) :: hot
      integer, intent(in) :: segment
      type(stencil), intent(inout) :: part
      integer :: i

      if (part%segment == segment .or. (plan%shift > 0 .and. part%segment > 0)) return
      part%segment = segment
      associate (t => plan%t(plan%ends(segment - 1) + 1:plan%ends(segment)))
         if (plan%grid%m == 0) then
            call weigh_by_circle(hot, plan%omega, plan%h, t, part)
         else if (plan%shift == 0) then
            call weigh_by_window(hot, (t - t(1))/plan%spacing, reach, part)
         else
            call weigh_by_window(hot, [(i*real(plan%shift, dp)/period, i=0, period - 1)], &
                                 margin_of(plan), part)
         end if
      end associate
   end subroutine make_stencil

   !> The real part of h exp(i omega t), and then minus its imaginary part.
   subroutine weigh_by_circle(hot, omega, h, t, part)
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in) :: omega(:), t(:)
      complex(dp), intent(in) :: h(:)
      type(stencil), intent(inout) :: part
      real(dp), allocatable :: cosine(:), sine(:)
      integer :: n, b, i, row

      n = size(omega)
      call make_room(part, [(0, b=1, size(t), block)], [(2*n, b=1, size(t), block)])
      allocate (cosine(n), sine(n))
      do i = 0, size(t) - 1
         call hot%unit_circle(n, omega*t(i + 1), cosine, sine)
         row = part%rows(i/block)
         part%weight(mod(i, block) + 1, row + 1:row + n) = h%re*cosine - h%im*sine
         part%weight(mod(i, block) + 1, row + n + 1:row + 2*n) = -h%re*sine - h%im*cosine
      end do
   end subroutine weigh_by_circle

   !> For rising places x, counted in nodes from the one `margin` after the first. With no margin
   !> the places are the nodes.
   subroutine weigh_by_window(hot, x, margin, part)
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in) :: x(:)
      integer, intent(in) :: margin
      type(stencil), intent(inout) :: part
      real(dp), allocatable :: past(:), window(:, :)
      integer, allocatable :: nearest(:)
      integer :: i, b, row

      allocate (nearest(size(x)), past(size(x)), window(size(x), -margin:margin))
      nearest(:) = int(x + 0.499999999_dp)  ! a tie goes down, which can spare its block a row
      past = x - nearest
      if (margin == 0) window(:, :) = 1
      if (margin > 0) call window_weights(hot, size(x), past, window)
      call make_room(part, nearest(::block), &
                     [(nearest(min(i + block - 1, size(x))) - nearest(i) + 2*margin + 1, &
                       i=1, size(x), block)])
      do i = 1, size(x)
         b = (i - 1)/block + 1
         row = part%rows(b - 1) + 1 + nearest(i) - part%first(b)
         part%weight(i - (b - 1)*block, row:row + 2*margin) = window(i, :)
      end do
   end subroutine weigh_by_window

   !> For blocks that take so many values each, from these on.
   pure subroutine make_room(part, first, counts)
      type(stencil), intent(inout) :: part
      integer, intent(in) :: first(:), counts(:)
      integer :: b

      if (allocated(part%rows)) deallocate (part%rows, part%weight)
      part%first = first
      allocate (part%rows(0:size(first)), source=0)
      do b = 1, size(first)
         part%rows(b) = part%rows(b - 1) + counts(b)
      end do
      allocate (part%weight(block, part%rows(size(first))), source=0.0_dp)
   end subroutine make_room

end module dlg_segments
