!> Hot loops of the synthesis. They work on eight series at once, one to a vector lane.
module dlg_series_plain
   use, intrinsic :: iso_fortran_env, only: dp => real64
   implicit none(type, external)
   private
   public :: unit_circle, coefficients, direct_sum, gridded_sum, read_grid

   integer, parameter, public :: lanes = 8
   !> Grid points that each component is spread over: 13 gives errors near 1e-12.
   integer, parameter, public :: width = 13
   integer, parameter :: half = lanes/2

contains

   pure subroutine unit_circle(n, angle, cosine, sine)
      integer, intent(in) :: n
      real(dp), intent(in) :: angle(n)
      real(dp), intent(out) :: cosine(n), sine(n)
      integer :: j

      ! Two loops, because sine and cosine in one loop fall back to the scalar sincos.
      !$omp simd
      do j = 1, n
         cosine(j) = cos(angle(j))
      end do
      !$omp simd
      do j = 1, n
         sine(j) = sin(angle(j))
      end do
   end subroutine unit_circle

   !> Put amplitude * exp(i phase) of one series in its lane.
   pure subroutine coefficients(n, amplitude, phase, lane, re, im)
      integer, intent(in) :: n, lane
      real(dp), intent(in) :: amplitude(n), phase(n)
      real(dp), intent(inout) :: re(lanes, n), im(lanes, n)
      integer, parameter :: chunk = 512
      real(dp) :: cosine(chunk), sine(chunk)
      integer :: first, last, m

      do first = 1, n, chunk
         last = min(n, first + chunk - 1)
         m = last - first + 1
         call unit_circle(m, phase(first:last), cosine, sine)
         re(lane, first:last) = amplitude(first:last)*cosine(:m)
         im(lane, first:last) = amplitude(first:last)*sine(:m)
      end do
   end subroutine coefficients

   !> The real part of sum (re + i im) (cosine + i sine), at four instants.
   pure subroutine direct_sum(n, re, im, cosine, sine, total)
      integer, intent(in) :: n
      real(dp), intent(in) :: re(lanes, n), im(lanes, n), cosine(n, 4), sine(n, 4)
      real(dp), intent(out) :: total(lanes, 4)
      real(dp) :: a(lanes), b(lanes), c(lanes), d(lanes)
      integer :: j, l

      a = 0
      b = 0
      c = 0
      d = 0
      do j = 1, n
         !$omp simd
         do l = 1, lanes
            a(l) = a(l) + re(l, j)*cosine(j, 1) - im(l, j)*sine(j, 1)
            b(l) = b(l) + re(l, j)*cosine(j, 2) - im(l, j)*sine(j, 2)
            c(l) = c(l) + re(l, j)*cosine(j, 3) - im(l, j)*sine(j, 3)
            d(l) = d(l) + re(l, j)*cosine(j, 4) - im(l, j)*sine(j, 4)
         end do
      end do
      total(:, 1) = a
      total(:, 2) = b
      total(:, 3) = c
      total(:, 4) = d
   end subroutine direct_sum

   !> Spread the components, each times its `turn`, on a grid of m frequencies, and transform it.
   !> Lanes l and l + 4 share one complex transform, as its real and imaginary parts.
   !> The result is in bit-reversed order.
   pure subroutine gridded_sum(n, m, re, im, turn, start, weight, twiddle, grid)
      integer, intent(in) :: n, m, start(n)
      real(dp), intent(in) :: re(lanes, n), im(lanes, n), weight(width, n)
      complex(dp), intent(in) :: turn(n), twiddle(0:m - 1)
      real(dp), intent(out) :: grid(lanes, 0:m - 1)
      real(dp) :: x(lanes), y(lanes), ahead(lanes), mirror(lanes)
      integer :: j, k, l, p, q

      grid = 0
      do j = 1, n
         x = re(:, j)*turn(j)%re - im(:, j)*turn(j)%im
         y = re(:, j)*turn(j)%im + im(:, j)*turn(j)%re
         !$omp simd
         do l = 1, half
            ahead(l) = x(l) - y(l + half)
            ahead(l + half) = x(l + half) + y(l)
            mirror(l) = x(l) + y(l + half)
            mirror(l + half) = x(l + half) - y(l)
         end do
         do k = 1, width
            p = iand(start(j) + k, m - 1)
            q = iand(-p, m - 1)
            !$omp simd
            do l = 1, lanes
               grid(l, p) = grid(l, p) + weight(k, j)*ahead(l)
            end do
            !$omp simd
            do l = 1, lanes
               grid(l, q) = grid(l, q) + weight(k, j)*mirror(l)
            end do
         end do
      end do
      call transform(m, grid, 1, twiddle, m)
   end subroutine gridded_sum

   !> Write a segment of the series, from step t0 + 1 on, out of the transformed grid.
   pure subroutine read_grid(m, grid, place, gain, steps, waves, t0, series)
      integer, intent(in) :: m, place(m/2), steps, waves, t0
      real(dp), intent(in) :: grid(lanes, 0:m - 1), gain(m/2)
      real(dp), intent(inout) :: series(steps, waves)
      integer, parameter :: most = 128
      real(dp) :: tile(lanes, most)
      integer :: i0, i, n, lane

      ! Bit-reversed places share a cache set, so each is read only once, into the tile.
      do i0 = 0, min(m/2, steps - t0) - 1, most
         n = min(most, m/2 - i0, steps - t0 - i0)
         do i = 1, n
            tile(:, i) = grid(:, place(i0 + i))
         end do
         do lane = 1, waves
            !$omp simd
            do i = 1, n
               series(t0 + i0 + i, lane) = gain(i0 + i)*tile(lane, i)
            end do
         end do
      end do
   end subroutine read_grid

   !> Inverse FFT in place, by decimation in frequency. Going depth first keeps it in the cache.
   pure recursive subroutine transform(m, z, stride, twiddle, full)
      integer, intent(in) :: m, stride, full
      real(dp), intent(inout) :: z(lanes, 0:m - 1)
      complex(dp), intent(in) :: twiddle(0:full - 1)
      integer, parameter :: fits_cache = 256
      real(dp) :: first(lanes)
      integer :: k, span

      if (m > fits_cache) then
         call radix4_pass(m/4, 1, z, stride, twiddle, full)
         do k = 0, 3
            call transform(m/4, z(:, k*m/4:(k + 1)*m/4 - 1), 4*stride, twiddle, full)
         end do
         return
      end if
      span = m
      do while (span >= 4)
         call radix4_pass(span/4, m/span, z, stride*(m/span), twiddle, full)
         span = span/4
      end do
      if (span == 1) return
      do k = 0, m - 2, 2
         first = z(:, k)
         z(:, k) = first + z(:, k + 1)
         z(:, k + 1) = first - z(:, k + 1)
      end do
   end subroutine transform

   !> Two radix-2 steps in one, on `groups` transforms of length 4 q.
   pure subroutine radix4_pass(q, groups, z, stride, twiddle, full)
      integer, intent(in) :: q, groups, stride, full
      real(dp), intent(inout) :: z(half, 2, 0:q - 1, 0:3, groups)
      complex(dp), intent(in) :: twiddle(0:full - 1)
      real(dp) :: ar, ai, br, bi, cr, ci, dr, di
      complex(dp) :: w1, w2, w3
      integer :: g, k, l

      do k = 0, q - 1
         w1 = twiddle(k*stride)
         w2 = twiddle(2*k*stride)
         w3 = twiddle(3*k*stride)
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
               z(l, 1, k, 1, g) = (ar - cr)*w2%re - (ai - ci)*w2%im
               z(l, 2, k, 1, g) = (ar - cr)*w2%im + (ai - ci)*w2%re
               z(l, 1, k, 2, g) = (br + dr)*w1%re - (bi + di)*w1%im
               z(l, 2, k, 2, g) = (br + dr)*w1%im + (bi + di)*w1%re
               z(l, 1, k, 3, g) = (br - dr)*w3%re - (bi - di)*w3%im
               z(l, 2, k, 3, g) = (br - dr)*w3%im + (bi - di)*w3%re
            end do
         end do
      end do
   end subroutine radix4_pass

end module dlg_series_plain
