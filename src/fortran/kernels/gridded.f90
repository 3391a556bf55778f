!> Hot loops of the non-uniform FFT, on eight series at once, one to a vector lane.
!> Lanes l and l + 4 share one complex transform, as its real and imaginary parts.
module dlg_gridded_plain
   use, intrinsic :: iso_fortran_env, only: dp => real64, int64
   use dlg_series_plain, only: lanes
   implicit none(type, external)
   private
   public :: pair_lanes, spread_on_grid, transform, read_grid

   !> A component is spread over its nearest node and so many on each side. Errors are near 1e-11.
   integer, parameter, public :: reach = 6
   integer, parameter :: half = lanes/2

contains

   !> Taken in `order`, each coefficient times h as its transform holds it, and its conjugate.
   pure subroutine pair_lanes(n, c, h, order, paired)
      integer, intent(in) :: n, order(n)
      real(dp), intent(in) :: c(n, 2, lanes)
      complex(dp), intent(in) :: h(n)
      real(dp), intent(out) :: paired(lanes, 2, n)
      real(dp) :: ar, ai, br, bi
      integer :: j, k, l

      do j = 1, n
         k = order(j)
         !$omp simd private(ar, ai, br, bi)
         do l = 1, half
            ar = c(k, 1, l)*h(k)%re - c(k, 2, l)*h(k)%im
            ai = c(k, 1, l)*h(k)%im + c(k, 2, l)*h(k)%re
            br = c(k, 1, l + half)*h(k)%re - c(k, 2, l + half)*h(k)%im
            bi = c(k, 1, l + half)*h(k)%im + c(k, 2, l + half)*h(k)%re
            paired(l, 1, j) = ar - bi
            paired(l + half, 1, j) = br + ai
            paired(l, 2, j) = ar + bi
            paired(l + half, 2, j) = br - ai
         end do
      end do
   end subroutine pair_lanes

   !> Spread those on a grid of m frequencies, and the conjugates on its mirror image. Each pair of
   !> nodes gathers its own sum, which spares all but a few stores.
   pure subroutine spread_on_grid(n, paired, nearest, weight, low, high, below, m, grid)
      !> The components' nearest nodes rise from `low` to `high`.
      integer, intent(in) :: n, nearest(n), low, high, m
      !> How many of them come before each node.
      integer, intent(in) :: below(low - 2*reach:high + 2*reach + 2)
      real(dp), intent(in) :: paired(lanes, 2, n), weight(n, -reach - 1:reach + 1)
      real(dp), intent(out) :: grid(lanes, 0:m - 1)
      real(dp), dimension(lanes) :: ahead, mirror, next_ahead, next_mirror
      integer(int64) :: j, k
      integer :: l, node

      grid = 0
      do node = low - reach, high + reach, 2
         if (below(node - reach) == below(node + reach + 2)) cycle
         !$omp simd
         do l = 1, lanes
            ahead(l) = 0
            mirror(l) = 0
            next_ahead(l) = 0
            next_mirror(l) = 0
         end do
         do j = below(node - reach) + 1, below(node + reach + 2)
            k = int(node, int64) - nearest(j)
            !$omp simd
            do l = 1, lanes
               ahead(l) = ahead(l) + weight(j, k)*paired(l, 1, j)
               mirror(l) = mirror(l) + weight(j, k)*paired(l, 2, j)
               next_ahead(l) = next_ahead(l) + weight(j, k + 1)*paired(l, 1, j)
               next_mirror(l) = next_mirror(l) + weight(j, k + 1)*paired(l, 2, j)
            end do
         end do
         call add(ahead, grid(:, iand(node, m - 1)))
         call add(mirror, grid(:, iand(-node, m - 1)))
         call add(next_ahead, grid(:, iand(node + 1, m - 1)))
         call add(next_mirror, grid(:, iand(-node - 1, m - 1)))
      end do
   end subroutine spread_on_grid

   pure subroutine add(x, total)
      real(dp), intent(in) :: x(lanes)
      real(dp), intent(inout) :: total(lanes)
      integer :: l

      !$omp simd
      do l = 1, lanes
         total(l) = total(l) + x(l)
      end do
   end subroutine add

   !> The transform's last step, for the outputs from -nodes / 2 on alone, each times its gain.
   !> `pair` says where the two terms of each lie.
   pure subroutine read_grid(m, grid, nodes, pair, gain, samples)
      integer, intent(in) :: m, nodes, pair(nodes)
      real(dp), intent(in) :: grid(lanes, 2, 0:m/2 - 1), gain(nodes)
      real(dp), intent(out) :: samples(lanes, nodes)
      real(dp) :: other
      integer :: i, l

      do i = 1, nodes
         other = merge(-gain(i), gain(i), i <= nodes/2)
         !$omp simd
         do l = 1, lanes
            samples(l, i) = gain(i)*grid(l, 1, pair(i)) + other*grid(l, 2, pair(i))
         end do
      end do
   end subroutine read_grid

   !> Inverse FFT in place, by decimation in frequency, but for the last radix-2 step. Going depth
   !> first keeps it in the cache.
   pure recursive subroutine transform(m, z, stride, twiddle, full)
      integer, intent(in) :: m, stride, full
      real(dp), intent(inout) :: z(lanes, 0:m - 1)
      !> The cosines and the sines of a whole turn in `full` steps.
      real(dp), intent(in) :: twiddle(0:full - 1, 2)
      integer, parameter :: fits_cache = 256
      integer :: k, span

      if (m > fits_cache) then
         call radix4_pass(m/4, 1, z, stride, twiddle, full)
         do k = 0, 3
            call transform(m/4, z(:, k*m/4:(k + 1)*m/4 - 1), 4*stride, twiddle, full)
         end do
         return
      end if
      span = m
      do while (span > 4)
         call radix4_pass(span/4, m/span, z, stride*(m/span), twiddle, full)
         span = span/4
      end do
      if (span == 4) call radix2_pass(m/4, z)
   end subroutine transform

   !> Two radix-2 steps in one, on `groups` transforms of length 4 q.
   pure subroutine radix4_pass(q, groups, z, stride, twiddle, full)
      integer, intent(in) :: q, groups, stride, full
      real(dp), intent(inout) :: z(half, 2, 0:q - 1, 0:3, groups)
      real(dp), intent(in) :: twiddle(0:full - 1, 2)
      real(dp) :: ar, ai, br, bi, cr, ci, dr, di, w1(2), w2(2), w3(2)
      integer :: g, k, l

      do k = 0, q - 1
         w1 = twiddle(k*stride, :)
         w2 = twiddle(2*k*stride, :)
         w3 = twiddle(3*k*stride, :)
         do g = 1, groups
            !$omp simd private(ar, ai, br, bi, cr, ci, dr, di)
            do l = 1, half
               ar = z(l, 1, k, 0, g) + z(l, 1, k, 2, g)
               ai = z(l, 2, k, 0, g) + z(l, 2, k, 2, g)
               br = z(l, 1, k, 0, g) - z(l, 1, k, 2, g)
               bi = z(l, 2, k, 0, g) - z(l, 2, k, 2, g)
               cr = z(l, 1, k, 1, g) + z(l, 1, k, 3, g)
               ci = z(l, 2, k, 1, g) + z(l, 2, k, 3, g)
               dr = z(l, 2, k, 3, g) - z(l, 2, k, 1, g)
               di = z(l, 1, k, 1, g) - z(l, 1, k, 3, g)
               z(l, 1, k, 0, g) = ar + cr
               z(l, 2, k, 0, g) = ai + ci
               z(l, 1, k, 1, g) = (ar - cr)*w2(1) - (ai - ci)*w2(2)
               z(l, 2, k, 1, g) = (ar - cr)*w2(2) + (ai - ci)*w2(1)
               z(l, 1, k, 2, g) = (br + dr)*w1(1) - (bi + di)*w1(2)
               z(l, 2, k, 2, g) = (br + dr)*w1(2) + (bi + di)*w1(1)
               z(l, 1, k, 3, g) = (br - dr)*w3(1) - (bi - di)*w3(2)
               z(l, 2, k, 3, g) = (br - dr)*w3(2) + (bi - di)*w3(1)
            end do
         end do
      end do
   end subroutine radix4_pass

   !> The first step of `groups` transforms of length 4.
   pure subroutine radix2_pass(groups, z)
      integer, intent(in) :: groups
      real(dp), intent(inout) :: z(half, 2, 0:3, groups)
      real(dp) :: br, bi, dr, di
      integer :: g, l

      do g = 1, groups
         !$omp simd private(br, bi, dr, di)
         do l = 1, half
            br = z(l, 1, 0, g) - z(l, 1, 2, g)
            bi = z(l, 2, 0, g) - z(l, 2, 2, g)
            dr = z(l, 2, 3, g) - z(l, 2, 1, g)
            di = z(l, 1, 1, g) - z(l, 1, 3, g)
            z(l, 1, 0, g) = z(l, 1, 0, g) + z(l, 1, 2, g)
            z(l, 2, 0, g) = z(l, 2, 0, g) + z(l, 2, 2, g)
            z(l, 1, 1, g) = z(l, 1, 1, g) + z(l, 1, 3, g)
            z(l, 2, 1, g) = z(l, 2, 1, g) + z(l, 2, 3, g)
            z(l, 1, 2, g) = br
            z(l, 2, 2, g) = bi
            z(l, 1, 3, g) = dr
            z(l, 2, 3, g) = di
         end do
      end do
   end subroutine radix2_pass

end module dlg_gridded_plain
