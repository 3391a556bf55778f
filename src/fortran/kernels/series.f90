!> Hot loops of the synthesis. They work on eight series at once.
! allow(C071)
module dlg_series_plain
   use, intrinsic :: iso_fortran_env, only: dp => real64, int64
   implicit none(type, external)
   private
   public :: unit_circle, polynomial, mirrored_polynomials, coefficients, weighted_sums

   !> Series that are made together, and times that are.
   integer, parameter, public :: lanes = 8, block = 8
   !> Of a `polynomial`.
   integer, parameter, public :: degree = 6

   !> Adding this rounds to a whole number, and adding twice this to an even one.
   real(dp), parameter, public :: whole = 1.5_dp*2.0_dp**52
   real(dp), parameter :: to_half_turns = 1/acos(-1.0_dp)

contains

   !> Good to 1e-15, and to the angle's own rounding. It takes under half the time of the
   !> library's vector sine and cosine, which some systems lack.
   pure subroutine unit_circle(n, angle, cosine, sine)
      integer, intent(in) :: n
      real(dp), intent(in) :: angle(n)
      real(dp), intent(out) :: cosine(n), sine(n)
      real(dp) :: k, r, flip
      integer :: j

      !$omp simd private(k, r, flip)
      do j = 1, n
         r = angle(j)*to_half_turns
         k = (r + whole) - whole
         flip = merge(1.0_dp, -1.0_dp, is_even(k))
         r = merge(0.0_dp, r - k, abs(r - k) > 1)  ! an angle too large to mean anything
         cosine(j) = flip*cos_pi(r)
         sine(j) = flip*sin_pi(r)
      end do
   end subroutine unit_circle

   elemental logical function is_even(k)
      real(dp), value :: k

      is_even = (k + 2*whole) - 2*whole == k
   end function is_even

   !> Chebyshev's economized series of sin(pi r), for |r| up to a half.
   elemental real(dp) function sin_pi(r)
      real(dp), value :: r
      real(dp), parameter :: c(0:7) = [3.14159265358979_dp, -5.167712780049385_dp, &
                                       2.55016403984454_dp, -0.5992645284952589_dp, &
                                       0.08214587559062965_dp, -0.007370347438502996_dp, &
                                       4.6594198740363687e-4_dp, -2.1085602852487744e-5_dp]
      real(dp) :: y, z

      y = r*r
      z = y*y
      sin_pi = r*((c(0) + y*c(1)) + z*((c(2) + y*c(3)) + z*((c(4) + y*c(5)) + z*(c(6) + y*c(7)))))
   end function sin_pi

   elemental real(dp) function cos_pi(r)
      real(dp), value :: r
      real(dp), parameter :: c(0:8) = [1.0_dp, -4.934802200544676_dp, 4.058712126416498_dp, &
                                       -1.335262768843456_dp, 0.23533063012967062_dp, &
                                       -0.02580688873817758_dp, 0.001929556278037417_dp, &
                                       -1.0456656706174584e-4_dp, 4.149578027057121e-6_dp]
      real(dp) :: y, z

      y = r*r
      z = y*y
      cos_pi = (c(0) + y*c(1)) &
               + z*((c(2) + y*c(3)) + z*((c(4) + y*c(5)) + z*(c(6) + y*(c(7) + y*c(8)))))
   end function cos_pi

   elemental real(dp) function horner(c0, c1, c2, c3, c4, c5, c6, x)
      real(dp), value :: c0, c1, c2, c3, c4, c5, c6, x

      horner = c0 + x*(c1 + x*(c2 + x*(c3 + x*(c4 + x*(c5 + x*c6)))))
   end function horner

   pure subroutine polynomial(c, n, x, y)
      integer, intent(in) :: n
      real(dp), intent(in) :: c(0:degree), x(n)
      real(dp), intent(out) :: y(n)
      integer :: i

      !$omp simd
      do i = 1, n
         y(i) = horner(c(0), c(1), c(2), c(3), c(4), c(5), c(6), x(i))
      end do
   end subroutine polynomial

   !> A polynomial of twice that degree and one more, at x and at -x.
   pure subroutine mirrored_polynomials(c, n, x, ahead, mirror)
      integer, intent(in) :: n
      real(dp), intent(in) :: c(0:2*degree + 1), x(n)
      real(dp), intent(out) :: ahead(n), mirror(n)
      real(dp) :: even, odd
      integer :: i

      !$omp simd private(even, odd)
      do i = 1, n
         even = horner(c(0), c(2), c(4), c(6), c(8), c(10), c(12), x(i)**2)
         odd = horner(c(1), c(3), c(5), c(7), c(9), c(11), c(13), x(i)**2)*x(i)
         ahead(i) = even + odd
         mirror(i) = even - odd
      end do
   end subroutine mirrored_polynomials

   !> c = amplitude exp(i (phase + omega t)), as a real and an imaginary column, for one series.
   !> `usable` turns false if an amplitude is not finite, or a phase has no meaning.
   pure subroutine coefficients(n, amplitude, phase, omega, t, c, usable)
      integer, intent(in) :: n
      real(dp), intent(in) :: amplitude(n), phase(n), omega(n), t
      real(dp), intent(out) :: c(n, 2)
      logical, intent(inout) :: usable
      real(dp) :: k, r, height, faults
      integer :: j

      faults = 0
      !$omp simd private(k, r, height) reduction(+:faults)
      do j = 1, n
         r = (phase(j) + omega(j)*t)*to_half_turns
         k = (r + whole) - whole
         height = merge(amplitude(j), -amplitude(j), is_even(k))
         faults = faults + merge(height - height, 1.0_dp, abs(k) < 1.0e15_dp)
         c(j, 1) = height*cos_pi(r - k)
         c(j, 2) = height*sin_pi(r - k)
      end do
      usable = usable .and. faults == 0
   end subroutine coefficients

   !> Series as weighted sums of values, a block of times at once. Block b of the pattern takes the
   !> values from first(b) on, one for each of its rows of weights. After its last block the pattern
   !> starts again, `shift` values later.
   pure subroutine weighted_sums(blocks, first, rows, weight, shift, strides, values, start, &
                                 count, series)
      integer, intent(in) :: blocks, first(blocks), rows(0:blocks), shift
      !> From one value to the next, and from one lane to the next.
      integer, intent(in) :: strides(2)
      real(dp), intent(in) :: weight(block, rows(blocks)), values(0:*)
      !> Where each lane's times begin in `series`, and how many they are.
      integer(int64), intent(in) :: start(lanes)
      integer, intent(in) :: count(lanes)
      real(dp), intent(inout) :: series(0:*)
      real(dp), dimension(block) :: p, q, r, s
      integer(int64) :: at
      integer :: lane, b, i, k, l, moved

      do lane = 1, lanes, 4
         b = 0
         moved = 0
         do i = 0, maxval(count(lane:lane + 3)) - 1, block
            b = b + 1
            at = int(first(b) + moved, int64)*strides(1) + (lane - 1_int64)*strides(2)
            ! The sums of four lanes stay in registers.
            !$omp simd
            do l = 1, block
               p(l) = 0
               q(l) = 0
               r(l) = 0
               s(l) = 0
            end do
            do k = rows(b - 1) + 1, rows(b)
               !$omp simd
               do l = 1, block
                  p(l) = p(l) + weight(l, k)*values(at)
                  q(l) = q(l) + weight(l, k)*values(at + strides(2))
                  r(l) = r(l) + weight(l, k)*values(at + 2_int64*strides(2))
                  s(l) = s(l) + weight(l, k)*values(at + 3_int64*strides(2))
               end do
               at = at + strides(1)
            end do
            call store(p, count(lane) - i, start(lane) + i, series)
            call store(q, count(lane + 1) - i, start(lane + 1) + i, series)
            call store(r, count(lane + 2) - i, start(lane + 2) + i, series)
            call store(s, count(lane + 3) - i, start(lane + 3) + i, series)
            if (b < blocks) cycle
            b = 0
            moved = moved + shift
         end do
      end do
   end subroutine weighted_sums

   !> A block, or as much of it as is `left`.
   pure subroutine store(x, left, at, series)
      real(dp), intent(in) :: x(block)
      integer, value :: left
      integer(int64), value :: at
      real(dp), intent(inout) :: series(0:*)
      integer :: l

      if (left >= block) then
         !$omp simd
         do l = 1, block
            series(at + l - 1) = x(l)
         end do
      else
         series(at:at + left - 1) = x(:left)
      end if
   end subroutine store

end module dlg_series_plain
