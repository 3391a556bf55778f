!> An RAO tabulated over frequency, and perhaps over heading.
!>
!> Like a wave, it is a plain array: a header, the frequencies, the headings, and a curve for each.
! allow(C071)
module dlg_rao_tables
   use dlg_base, only: dp, int64, is_finite, dlg_bad_size, dlg_bad_value
   use dlg_dispatch, only: kernel_set, kernels
   use dlg_grids, only: count_up_to, subdivided
   use dlg_polar_curves, only: fit_curve, curve_values, blend, parts, chunk => most_values
   use dlg_reports, only: report, label, warn, refuse, failed, fill_in
   use dlg_sorting, only: falling_order
   implicit none(type, external)
   private
   public :: make_rao, is_rao, table_values, table_knots

   !> Places in the header. With no frequencies the response is the wave itself.
   integer, parameter, public :: frequencies_at = 2, heading_at = 4, speed_at = 5, header = 8
   integer, parameter :: mark_at = 1, headings_at = 3, directional_at = 6
   real(dp), parameter :: mark = 1.00410072e7_dp
   !> Degrees between headings: to warn of, to refuse, and to count as none.
   real(dp), parameter :: coarse_gap = 45.01_dp, widest_gap = 90.01_dp, same = 1.0e-6_dp
   !> Of the largest value at a frequency: panel codes work in single precision.
   real(dp), parameter :: round_off = 1.0e-4_dp

contains

   !> Without `headings`, the one column of `values` is for `heading` alone.
   pure subroutine make_rao(omega, headings, values, symmetry, heading, speed, rao, said)
      real(dp), intent(in) :: omega(:), headings(:), heading, speed
      complex(dp), intent(in) :: values(size(omega), max(1, size(headings)))
      !> 0, or the factor of 1 or -1 that gives the other side of the hull.
      integer, intent(in) :: symmetry
      real(dp), intent(out) :: rao(*)
      type(report), intent(inout) :: said
      real(dp), allocatable :: angles(:)
      complex(dp), allocatable :: table(:, :)
      integer :: n, m, j

      rao(:header) = 0
      n = size(omega)
      if (n == 1 .or. (n == 0 .and. size(headings) > 0)) then
         call refuse(said, dlg_bad_size, "an RAO needs two or more frequencies")
      else if (.not. (all(is_finite([omega, headings, heading, speed])) &
                      .and. all(is_finite(real(values)) .and. is_finite(aimag(values))))) then
         call refuse(said, dlg_bad_value, "the RAO holds a number that is NaN or infinite")
      else if (any(omega(2:) <= omega(:n - 1)) .or. any(omega < 0)) then
         call refuse(said, dlg_bad_value, "the RAO's frequencies must rise, from zero or above")
      else if (speed < 0) then
         call refuse(said, dlg_bad_value, "speed must be zero or more, not {6g}", [speed])
      else if (symmetry < -1 .or. symmetry > 1 .or. (symmetry /= 0 .and. size(headings) == 0)) then
         call refuse(said, dlg_bad_value, "symmetry is even or odd, and needs a table of headings")
      end if
      if (failed(said)) return
      angles = [heading]
      table = values
      if (size(headings) > 0) call order_headings(headings, values, symmetry, angles, table, said)
      if (failed(said)) return
      m = size(angles)
      rao(header + 1:header + n + m) = [omega, angles]
      do j = 1, merge(m, 0, n > 0)
         call fit_curve(omega, table(:, j), rao(header + n + m + parts*int(n, int64)*(j - 1) + 1))
      end do
      rao(:directional_at) = [mark, real([n, m], dp), heading, speed, &
                              real(min(size(headings), 1), dp)]
   end subroutine make_rao

   !> Rising from 0 up to 360 degrees, with the mirrored ones, and each only once.
   pure subroutine order_headings(headings, values, symmetry, angles, table, said)
      real(dp), intent(in) :: headings(:)
      complex(dp), intent(in) :: values(:, :)
      integer, intent(in) :: symmetry
      real(dp), allocatable, intent(out) :: angles(:)
      complex(dp), allocatable, intent(out) :: table(:, :)
      type(report), intent(inout) :: said
      real(dp), allocatable :: all_angles(:), largest(:)
      integer, allocatable :: order(:)
      integer :: m, j, first

      m = size(headings)
      all_angles = headings
      if (symmetry /= 0) all_angles = [headings, -headings]
      all_angles = modulo(anint(modulo(all_angles, 360.0_dp)*1.0e7_dp)/1.0e7_dp, 360.0_dp)
      largest = maxval(abs(values), dim=2)
      ! A table may close the circle with both 0 and 360, if the two agree.
      do j = 2, m
         first = findloc(all_angles, all_angles(j), dim=1)
         if (maxval(abs(values(:, first) - values(:, j))) <= 1.0e-3_dp*maxval(largest)) cycle
         call refuse(said, dlg_bad_value, "headings holds {6g} degrees twice, with different " &
                     //"values; keep one of them", [all_angles(j)])
      end do
      order = falling_order(-all_angles)
      order = pack(order, [.true., all_angles(order(2:)) > all_angles(order(:size(order) - 1))])
      angles = all_angles(order)
      table = values(:, mod(order - 1, m) + 1)
      do j = 1, size(order)
         if (order(j) > m) table(:, j) = symmetry*table(:, j)
         ! Noise, as of roll in head seas, would pass for a response and spoil the phases beside it.
         if (all(abs(table(:, j)) <= round_off*largest)) table(:, j) = 0
      end do
   end subroutine order_headings

   !> Whether it has been made, and is whole.
   pure logical function is_rao(rao)
      real(dp), intent(in) :: rao(:)

      is_rao = size(rao) >= header
      if (is_rao) is_rao = transfer(rao(mark_at), 0_int64) == transfer(mark, 0_int64)
      if (is_rao) is_rao = size(rao) >= header + rao(headings_at) &
                           + rao(frequencies_at)*(1 + parts*rao(headings_at))
   end function is_rao

   !> Rising frequencies that span a table and resolve it.
   pure function table_knots(omega) result(knots)
      real(dp), intent(in) :: omega(:)
      real(dp), allocatable :: knots(:)

      knots = subdivided(omega, merge(8, 4, size(omega) < 100))
   end function table_knots

   !> H for waves of these frequencies and directions. It is zero outside the table's frequencies.
   pure subroutine table_values(rao, about, omega, direction, values, said)
      real(dp), intent(in), contiguous :: omega(:)
      real(dp), intent(in) :: rao(*), direction(size(omega))
      type(label), intent(in) :: about
      complex(dp), intent(out) :: values(size(omega))
      type(report), intent(inout) :: said
      integer :: n, m

      n = int(rao(frequencies_at))
      m = int(rao(headings_at))
      if (n == 0) then
         values = 1
         return
      end if
      call look_up(rao(header + 1:header + n), rao(header + n + 1:header + n + m), &
                   rao(header + n + m + 1), rao(directional_at) > 0, about, omega, direction, &
                   values, said)
   end subroutine table_values

   pure subroutine look_up(grid, headings, curves, directional, about, omega, direction, values, &
                           said)
      real(dp), intent(in), contiguous :: grid(:), headings(:), omega(:), direction(:)
      real(dp), intent(in) :: curves(parts, size(grid), size(headings))
      logical, intent(in) :: directional
      type(label), intent(in) :: about
      complex(dp), intent(out) :: values(size(omega))
      type(report), intent(inout) :: said
      type(kernel_set) :: hot
      real(dp) :: weight(chunk), last_direction, towards, share, gap, widest, worst(2)
      complex(dp) :: other(chunk)
      integer :: interval(chunk), before(chunk), first, last, i, j, k, m

      hot = kernels()
      m = size(headings)
      widest = 0
      worst = 0
      j = 1
      k = 0
      last_direction = 0
      share = 0
      do first = 1, size(omega), chunk
         last = min(first + chunk - 1, size(omega))
         interval = 0
         before = 1
         weight = 0
         do i = first, last
            if (omega(i) < grid(1)*(1 - 1.0e-12_dp)) cycle
            if (omega(i) > grid(size(grid))*(1 + 1.0e-12_dp)) cycle
            ! Most waves share their interval and their direction with the one before.
            if (omega(i) < grid(j) .or. omega(i) >= grid(j + 1)) then
               j = min(max(count_up_to(grid, omega(i)), 1), size(grid) - 1)
            end if
            if (k == 0 .or. direction(i) /= last_direction) then
               last_direction = direction(i)
               towards = in_circle(direction(i) + same)
               k = modulo(count_up_to(headings, towards) - 1, m) + 1
               gap = headings(mod(k, m) + 1) + merge(360, 0, k == m) - headings(k)
               share = in_circle(towards - headings(k)) - same
               share = merge(share/gap, 0.0_dp, share > same)
               if (share > 0 .and. gap > widest) then
                  worst = [direction(i), headings(k)]
                  widest = gap
               end if
            end if
            interval(i - first + 1) = j
            before(i - first + 1) = k
            weight(i - first + 1) = share
         end do
         call curve_values(hot, grid, curves, before, interval, omega(first:last), &
                           values(first:last))
         if (all(weight == 0)) cycle
         call curve_values(hot, grid, curves, mod(before, m) + 1, interval, omega(first:last), &
                           other)
         do i = 1, last - first + 1
            if (weight(i) > 0) values(first + i - 1) = blend(values(first + i - 1), other(i), &
                                                             weight(i))
         end do
      end do
      if (widest > coarse_gap) call report_gap(headings, directional, about, worst, widest, said)
   end subroutine look_up

   !> From 0 up to 360. Most are there already, and `modulo` is slow.
   pure real(dp) function in_circle(degrees)
      real(dp), intent(in) :: degrees

      in_circle = degrees
      if (degrees < 0 .or. degrees >= 360) in_circle = modulo(degrees, 360.0_dp)
   end function in_circle

   !> `worst` is the direction in the widest gap, and the heading before it.
   pure subroutine report_gap(headings, directional, about, worst, gap, said)
      real(dp), intent(in) :: headings(:), worst(2), gap
      logical, intent(in) :: directional
      type(label), intent(in) :: about
      type(report), intent(inout) :: said
      character(len=:), allocatable :: held

      if (.not. directional) then
         call refuse(said, dlg_bad_value, "the RAO of {name} holds heading {6g} only, but the " &
                     //"waves travel at {6g} degrees; give an RAO that covers that heading, or a " &
                     //"long-crested sea: no spreading, and sea.long_crested() (--long-crested) " &
                     //"for a measured one", [headings(1), worst(1)], about)
      else if (gap > widest_gap) then
         call fill_in(repeat("{6g}, ", size(headings)), headings, held)
         call refuse(said, dlg_bad_value, "the RAO of {name} holds headings "//held//"but the " &
                     //"waves travel at {6g} degrees; add headings, or mirror a symmetric hull's " &
                     //"table: symmetric (--symmetric) when reading it, or symmetry when making " &
                     //"it", [modulo(worst(1), 360.0_dp)], about)
      else
         call warn(said, "the RAO of {name} is interpolated over {6g} degrees, between headings " &
                   //"{6g} and {6g}; add headings between them", [gap, worst(2), worst(2) + gap], &
                   about)
      end if
   end subroutine report_gap

end module dlg_rao_tables
