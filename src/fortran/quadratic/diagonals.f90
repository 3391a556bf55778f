!> Double sums on evenly spaced frequencies, where all the pairs on a diagonal of the matrix have
!> one frequency. Each thread takes whole diagonals, so the result does not depend on their number.
module dlg_diagonals
   use dlg_base, only: dp, team_size, dlg_ok, dlg_no_memory
   use dlg_interrupts, only: interrupted
   use dlg_pair_loops_plain, only: strip
   use dlg_pairs, only: pair_table, has_part, pair_row, sum_part, difference_part
   implicit none(type, external)
   private
   public :: on_even_grid, diagonal_frequencies, sum_diagonals

   !> Rows whose weights stay in the fastest cache while every wave uses them.
   integer, parameter :: block = 64

contains

   !> True if rising frequencies are so near an even grid that no phase moves by the `latest` time.
   pure logical function on_even_grid(omega_e, latest)
      real(dp), intent(in) :: omega_e(:), latest
      real(dp) :: error
      integer :: i

      error = maxval(abs(omega_e - [(omega_e(1) + i*step(omega_e), i=0, size(omega_e) - 1)]))
      on_even_grid = error <= 4*epsilon(error)*maxval(abs(omega_e)) &
                     .or. error*latest < 1.0e-10_dp
   end function on_even_grid

   pure real(dp) function step(omega_e)
      real(dp), intent(in) :: omega_e(:)

      step = (omega_e(size(omega_e)) - omega_e(1))/max(1, size(omega_e) - 1)
   end function step

   pure integer function diagonals(pairs, part)
      type(pair_table), intent(in) :: pairs
      integer, intent(in) :: part

      diagonals = merge(2*size(pairs%order) - 1, size(pairs%order), part == sum_part)
      if (.not. has_part(pairs, part)) diagonals = 0
   end function diagonals

   !> Those of the sums, and then those of the differences.
   pure function diagonal_frequencies(pairs) result(omega)
      type(pair_table), intent(in) :: pairs
      real(dp), allocatable :: omega(:)
      real(dp) :: gap
      integer :: m

      gap = step(pairs%omega_e)
      omega = [(2*pairs%omega_e(1) + m*gap, m=0, diagonals(pairs, sum_part) - 1), &
               (m*gap, m=0, diagonals(pairs, difference_part) - 1)]
   end function diagonal_frequencies

   !> The real and imaginary parts of the coefficient at each of those frequencies, for each wave.
   subroutine sum_diagonals(pairs, c, re, im, status, threads)
      type(pair_table), intent(in) :: pairs
      complex(dp), intent(in) :: c(:, :)
      real(dp), intent(out) :: re(:, :), im(:, :)
      integer, intent(out) :: status
      integer, intent(in), optional :: threads
      real(dp), allocatable :: padded(:, :, :)
      integer :: n, sums, sum_strips, task, wave, first, at, last, part, failure
      logical :: stopped

      stopped = .false.
      n = size(pairs%order)
      allocate (padded(1 - strip:n + strip, 2, size(c, 2)), source=0.0_dp, stat=failure)
      status = merge(dlg_ok, dlg_no_memory, failure == 0)
      if (failure /= 0) return
      sums = diagonals(pairs, sum_part)
      sum_strips = (sums + strip - 1)/strip
      !$omp parallel num_threads(team_size(real(n, dp)**2*(2 + 0.25_dp*size(c, 2)), threads))
      !$omp do
      do wave = 1, size(c, 2)
         padded(1:n, 1, wave) = real(c(pairs%order, wave))
         padded(1:n, 2, wave) = aimag(c(pairs%order, wave))
      end do
      !$omp do schedule(dynamic) private(part, first, at, last)
      do task = 0, sum_strips + (size(re, 1) - sums + strip - 1)/strip - 1
         if (interrupted(stopped)) cycle
         part = merge(sum_part, difference_part, task < sum_strips)
         first = strip*merge(task, task - sum_strips, part == sum_part)
         at = first + merge(0, sums, part == sum_part)
         last = min(at + strip, merge(sums, size(re, 1), part == sum_part))
         call sum_strip(pairs, part, first, padded, re(at + 1:last, :), im(at + 1:last, :))
      end do
      !$omp end parallel
   end subroutine sum_diagonals

   !> The diagonals from `first` on, which count from 0.
   pure subroutine sum_strip(pairs, part, first, c, re, im)
      type(pair_table), intent(in) :: pairs
      integer, intent(in) :: part, first
      real(dp), intent(in), contiguous :: c(1 - strip:, :, :)
      real(dp), intent(out) :: re(:, :), im(:, :)
      real(dp) :: weight(strip, block, 2), turned(block), total(strip, 2, size(c, 3))
      integer :: n, corner, top, bottom, i0, rows, i, j, low, high, wave
      logical :: both

      n = size(pairs%order)
      ! Row i meets the strip at j = corner - part i, and only j >= i is summed.
      corner = first + merge(2, 0, part == sum_part)
      top = merge(max(1, corner - n), 1, part == sum_part)
      bottom = merge(min(n, (corner + strip - 1)/2), n - first, part == sum_part)
      total = 0
      do i0 = top, bottom, block
         rows = min(block, bottom - i0 + 1)
         if (.not. allocated(pairs%waves)) weight(:, :rows, 2) = 0
         do i = i0, i0 + rows - 1
            j = corner - part*i
            low = max(i, j)
            high = min(n, j + strip - 1)
            if (high - low + 1 < strip) weight(:, i - i0 + 1, 1) = 0
            call pair_row(pairs, part, i, low, high - low + 1, weight(low - j + 1, i - i0 + 1, 1), &
                          weight(low - j + 1, i - i0 + 1, 2))
         end do
         both = .not. allocated(pairs%waves)
         if (both) both = any(weight(:, :rows, 2) /= 0)
         j = corner - part*i0 + strip
         do wave = 1, size(c, 3)
            turned(:rows) = part*c(i0:i0 + rows - 1, 2, wave)
            call pairs%hot%add_diagonals(rows, weight(:, :, 1), c(i0:, 1, wave), turned, &
                                         size(c, 1), c(:, 1, wave), c(:, 2, wave), j, -part, &
                                         total(:, :, wave))
            if (.not. both) cycle
            ! The imaginary weights are real ones on i times the row's coefficient.
            turned(:rows) = -turned(:rows)
            call pairs%hot%add_diagonals(rows, weight(:, :, 2), turned, c(i0:, 1, wave), &
                                         size(c, 1), c(:, 1, wave), c(:, 2, wave), j, -part, &
                                         total(:, :, wave))
         end do
      end do
      re = total(:size(re, 1), 1, :)
      im = total(:size(re, 1), 2, :)
   end subroutine sum_strip

end module dlg_diagonals
