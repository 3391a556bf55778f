!> Hot loops of the samplers.
!>
!> A phase e travels as v = sin(e/2)^2 with the sign of e, because cos e = 1 - 2 |v| is all that a
!> rejected draw needs.
module dlg_draws_plain
   use, intrinsic :: iso_fortran_env, only: dp => real64, int32, int64
   use dlg_threefry_plain, only: random_bits, stream_words
   implicit none(type, external)
   private
   public :: draw_uniform, draw_tilted, draw_normal, to_phase, turn_back, to_polar

   !> Columns of a tilted law: offset and 2 kappa of its uniform part, then of its Gaussian part,
   !> then the Gaussian's share of the envelope, and its precision.
   integer, parameter, public :: law_columns = 6
   integer, parameter :: chunk = 256
   real(dp), parameter :: pi = 3.14159265358979323846_dp, to_unit = 0.5_dp**32

contains

   !> Words enough for `count` numbers, in whole vectors.
   pure subroutine fill(stream, count, bits)
      integer(int32), intent(inout) :: stream(stream_words)
      integer, intent(in) :: count
      integer(int32), intent(out) :: bits(4*chunk)

      call random_bits(stream, 8*((count + 31)/32), bits)
   end subroutine fill

   !> Strictly between 0 and 1.
   elemental real(dp) function unit(word)
      integer(int32), value :: word

      unit = word*to_unit + (0.5_dp + to_unit/2)
   end function unit

   !> sin(e/2) for a uniform phase e, by Taylor's series: within 5e-14, at a quarter of the cost
   !> of the library's vector sine.
   elemental real(dp) function half_sine(word)
      integer(int32), value :: word
      integer :: k
      real(dp), parameter :: c(0:8) = [((-1)**k/gamma(2*k + 2.0_dp), k=0, 8)]
      real(dp) :: x, y, z

      x = word*(pi*to_unit) + pi*to_unit/2
      y = x*x
      z = y*y
      half_sine = x*((c(0) + y*c(1)) + z*((c(2) + y*c(3)) + z*((c(4) + y*c(5)) &
                                                              + z*((c(6) + y*c(7)) + z*c(8)))))
   end function half_sine

   !> exp(x) for x > -1. The error in a probability exp(-x) is below 1e-9.
   elemental real(dp) function growth(x)
      real(dp), value :: x
      integer :: k
      real(dp), parameter :: c(0:7) = [(1/(gamma(k + 1.0_dp)*16.0_dp**k), k=0, 7)]
      real(dp) :: y, z

      y = min(x, 64.0_dp)
      z = y*y
      y = (c(0) + y*c(1)) + z*((c(2) + y*c(3)) + z*((c(4) + y*c(5)) + z*(c(6) + y*c(7))))
      y = y*y
      y = y*y
      y = y*y
      growth = y*y
   end function growth

   !> asin(s)/s for y = s^2 up to 1/2, by a Chebyshev fit that is exact to rounding. Only glibc 2.35
   !> and later have a vector arcsine or arctangent.
   elemental real(dp) function arc_ratio(y)
      real(dp), value :: y
      real(dp), parameter :: c(0:17) = [ &
                             0.1666666666666666_dp, 0.07500000000008983_dp, &
                             0.04464285712358516_dp, 0.030381946078023858_dp, &
                             0.022372086303686842_dp, 0.017354730668996843_dp, &
                             0.013929824301362788_dp, 0.011985559032731258_dp, &
                             0.0058919623838489124_dp, 0.033823977477227554_dp, &
                             -0.1174784139555458_dp, 0.46581061083892006_dp, &
                             -1.258681300394588_dp, 2.573508064401593_dp, &
                             -3.7415993002001366_dp, 3.7316474816315224_dp, &
                             -2.277990489441633_dp, 0.6629475548369097_dp]
      real(dp) :: z, w, low, high

      z = y*y
      w = z*z
      low = ((c(0) + y*c(1)) + z*(c(2) + y*c(3))) + w*((c(4) + y*c(5)) + z*(c(6) + y*c(7)))
      high = ((c(8) + y*c(9)) + z*(c(10) + y*c(11))) &
             + w*((c(12) + y*c(13)) + z*(c(14) + y*c(15)) + w*(c(16) + y*c(17)))
      arc_ratio = 1 + y*(low + w*w*high)
   end function arc_ratio

   !> Uniform phases, and x = sum a cos e.
   pure subroutine draw_uniform(stream, n, a, v, x)
      integer(int32), intent(inout) :: stream(stream_words)
      integer, intent(in) :: n
      real(dp), intent(in) :: a(n)
      real(dp), intent(out) :: v(n), x
      integer(int32) :: bits(4*chunk)
      real(dp) :: s
      integer :: first, m, i

      do first = 0, n - 1, 4*chunk
         m = min(4*chunk, n - first)
         call fill(stream, m, bits)
         !$omp simd private(s)
         do i = 1, m
            s = half_sine(bits(i))
            v(first + i) = s*abs(s)
         end do
      end do
      x = cosine_sum(n, a, v)
   end subroutine draw_uniform

   pure real(dp) function cosine_sum(n, a, v)
      integer, intent(in) :: n
      real(dp), intent(in) :: a(n), v(n)
      real(dp) :: total
      integer :: i

      total = 0
      !$omp simd reduction(+:total)
      do i = 1, n
         total = total + a(i)*(1 - 2*abs(v(i)))
      end do
      cosine_sum = total
   end function cosine_sum

   !> Phases from a tilted law, and x = sum a cos e. With two columns the law is von Mises'.
   !> All components try at once; those that fail are packed together and try again.
   pure subroutine draw_tilted(stream, n, columns, law, a, v, x)
      integer(int32), intent(inout) :: stream(stream_words)
      integer, intent(in) :: n, columns
      real(dp), intent(in) :: law(n, columns), a(n)
      real(dp), intent(out) :: v(n), x
      real(dp) :: packed(chunk, law_columns), tried(chunk), margin(chunk)
      integer(int64) :: signs
      integer :: pending(chunk), first, m, left, i, j

      do first = 1, n, chunk
         m = min(chunk, n - first + 1)
         call try(stream, m, n, columns, first, law, v(first:first + m - 1), margin)
         left = 0
         margin(m + 1:8*((m + 7)/8)) = 0
         do j = 0, m - 1, 8
            ! The slight components come last, and seldom fail.
            signs = 0
            do i = j + 1, j + 8
               signs = ior(signs, transfer(margin(i), signs))
            end do
            if (signs >= 0) cycle
            do i = j + 1, j + 8
               pending(left + 1) = first + i - 1
               left = left + merge(1, 0, margin(i) < 0)
            end do
         end do
         do while (left > 0)
            m = left
            do j = 1, columns
               do i = 1, m
                  packed(i, j) = law(pending(i), j)
               end do
            end do
            ! Whole vectors are quicker than a scalar remainder.
            do i = m + 1, 8*((m + 7)/8)
               packed(i, :columns) = 1
            end do
            call try(stream, 8*((m + 7)/8), chunk, columns, 1, packed, tried, margin)
            left = 0
            do i = 1, m
               v(pending(i)) = tried(i)
               pending(left + 1) = pending(i)
               left = left + merge(1, 0, margin(i) < 0)
            end do
         end do
      end do
      x = cosine_sum(n, a, v)
   end subroutine draw_tilted

   !> One try for each of m components, under Best and Fisher's (1979) wrapped Cauchy envelope.
   !> A try stands if its margin is not negative.
   pure subroutine try(stream, m, rows, columns, first, law, v, margin)
      integer(int32), intent(inout) :: stream(stream_words)
      integer, intent(in) :: m, rows, columns, first
      real(dp), intent(in) :: law(rows, columns)
      real(dp), intent(out) :: v(m), margin(m)
      integer(int32) :: bits(4*chunk)
      real(dp) :: c(chunk), precision(chunk), e(chunk), s, w, offset, slope, pick
      integer :: i, j

      call fill(stream, merge(2, 3, columns == 2)*m, bits)
      if (columns == 2) then
         ! Short loops, since the processor can overlap more of their rounds.
         !$omp simd
         do i = 1, m
            e(i) = half_sine(bits(i))
         end do
         !$omp simd private(j, s, w)
         do i = 1, m
            j = first + i - 1
            s = e(i)
            w = law(j, 1)*s*abs(s)/(law(j, 1) + law(j, 2)*(1 - s*s))
            v(i) = w
            c(i) = law(j, 1) + law(j, 2)*abs(w)
         end do
         !$omp simd
         do i = 1, m
            margin(i) = c(i) - unit(bits(m + i))*growth(c(i) - 1)
         end do
         return
      end if
      ! The Gaussian part lies under a sharper von Mises law, since e^2 / 2 >= 1 - cos e.
      !$omp simd private(j, s, offset, slope, pick)
      do i = 1, m
         j = first + i - 1
         pick = merge(1.0_dp, 0.0_dp, unit(bits(2*m + i)) < law(j, 5))
         offset = pick*law(j, 3) + (1 - pick)*law(j, 1)
         slope = pick*law(j, 4) + (1 - pick)*law(j, 2)
         precision(i) = pick*law(j, 6)
         s = half_sine(bits(i))
         v(i) = offset*s*abs(s)/(offset + slope*(1 - s*s))
         c(i) = offset + slope*abs(v(i))
      end do
      call to_phase(m, v, e)
      !$omp simd
      do i = 1, m
         margin(i) = c(i) - unit(bits(m + i)) &
                     *growth(c(i) - 1 + precision(i)*(e(i)**2/2 - 2*abs(v(i))))
      end do
   end subroutine try

   pure subroutine to_phase(n, v, phase)
      integer, intent(in) :: n
      real(dp), intent(in) :: v(n)
      real(dp), intent(out) :: phase(n)
      real(dp) :: y, angle
      integer :: i

      !$omp simd private(y)
      do i = 1, n
         y = 1 - abs(v(i))
         phase(i) = merge(abs(v(i)), merge(y, 0.0_dp, y > 0), y > 0.5_dp)
      end do
      !$omp simd
      do i = 1, n
         phase(i) = 2*sqrt(phase(i))*arc_ratio(phase(i))
      end do
      !$omp simd private(angle)
      do i = 1, n
         angle = phase(i)
         phase(i) = sign(merge(angle, pi - angle, abs(v(i)) < 0.5_dp), v(i))
      end do
   end subroutine to_phase

   !> phase - lead, brought within pi of zero. |lead| is at most 2 pi.
   pure subroutine turn_back(n, lead, phase)
      integer, intent(in) :: n
      real(dp), intent(in) :: lead(n)
      real(dp), intent(inout) :: phase(n)
      real(dp) :: angle
      integer :: i

      !$omp simd private(angle)
      do i = 1, n
         angle = phase(i) - lead(i)
         phase(i) = angle - merge(sign(2*pi, angle), 0.0_dp, abs(angle) > pi)
      end do
   end subroutine turn_back

   !> Pairs of independent standard normal numbers, by Box and Muller's method.
   pure subroutine draw_normal(stream, n, x, y)
      integer(int32), intent(inout) :: stream(stream_words)
      integer, intent(in) :: n
      real(dp), intent(out) :: x(n), y(n)
      integer(int32) :: bits(4*chunk)
      real(dp) :: radius, s
      integer :: first, m, i

      do first = 0, n - 1, chunk
         m = min(chunk, n - first)
         call fill(stream, 2*m, bits)
         !$omp simd private(radius, s)
         do i = 1, m
            radius = sqrt(-2*log(unit(bits(i))))
            s = half_sine(bits(m + i))
            x(first + i) = radius*(1 - 2*s*s)
            y(first + i) = radius*2*s*sqrt(abs(1 - s*s))
         end do
      end do
   end subroutine draw_normal

   !> Replace x + i y by its modulus over sqrt(2), and its argument.
   pure subroutine to_polar(n, x, y)
      integer, intent(in) :: n
      real(dp), intent(inout) :: x(n), y(n)
      real(dp) :: modulus, s, angle
      integer :: i

      !$omp simd private(modulus, s, angle)
      do i = 1, n
         modulus = sqrt((x(i)**2 + y(i)**2)/2)
         s = merge(abs(y(i)), abs(x(i)), abs(y(i)) < abs(x(i)))/(sqrt(2.0_dp)*modulus + tiny(s))
         angle = s*arc_ratio(s*s)
         angle = merge(pi/2 - angle, angle, abs(y(i)) > abs(x(i)))
         y(i) = sign(merge(pi - angle, angle, x(i) < 0), y(i))
         x(i) = modulus
      end do
   end subroutine to_polar

end module dlg_draws_plain
