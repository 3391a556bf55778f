!> Hot loops of the characteristic functions. A complex vector is a real and an imaginary column.
module dlg_products_plain
   use, intrinsic :: iso_fortran_env, only: dp => real64
   implicit none(type, external)
   private
   public :: decay, power_sums, times_factor, multiply, distance, bump_nodes, times_quadrature
   public :: fourier_sum

   integer, parameter, public :: lanes = 8, least_terms = 8

contains

   !> exp(-rate x), kept from underflow, where the vector exp turns slow.
   pure subroutine decay(n, x, rate, y)
      integer, intent(in) :: n
      real(dp), intent(in) :: x(n), rate
      real(dp), intent(out) :: y(n)
      integer :: i

      !$omp simd
      do i = 1, n
         y(i) = exp(-merge(rate*x(i), 200.0_dp, rate*x(i) < 200))
      end do
   end subroutine decay

   !> sum of weight y^k for k = 0 to terms - 1. The weights are used up.
   pure subroutine power_sums(n, y, weight, terms, total)
      integer, intent(in) :: n, terms
      real(dp), intent(in) :: y(n)
      real(dp), intent(inout) :: weight(n)
      real(dp), intent(out) :: total(terms)
      real(dp) :: even, odd
      integer :: i, k

      do k = 1, terms, 2
         even = 0
         odd = 0
         !$omp simd reduction(+:even, odd)
         do i = 1, n
            even = even + weight(i)
            odd = odd + weight(i)*y(i)
            weight(i) = weight(i)*y(i)**2
         end do
         total(k:k + 1) = [even, odd]
      end do
   end subroutine power_sums

   !> Multiply z by a power series in u = a s, whose even terms are real and odd ones imaginary.
   !> Its coefficients blend four neighbouring columns of a table. `terms` is a multiple of 4.
   pure subroutine times_factor(n, s, a, terms, rows, table, blend, z)
      integer, intent(in) :: n, terms, rows
      real(dp), intent(in) :: s(n), a, table(rows, 4), blend(4)
      real(dp), intent(inout) :: z(n, 2)
      integer, parameter :: chunk = 64, most_terms = 128
      real(dp) :: c(most_terms), even(chunk), odd(chunk), u, y, re, im, x
      integer :: first, m, i, k

      !$omp simd
      do k = 1, terms
         c(k) = blend(1)*table(k, 1) + blend(2)*table(k, 2) + blend(3)*table(k, 3) &
                + blend(4)*table(k, 4)
      end do
      do first = 0, n - 1, chunk
         m = min(chunk, n - first)
         ! Horner's rule, four terms to a pass. Most components need only the last pass.
         even = 0
         odd = 0
         do k = terms, least_terms + 4, -4
            !$omp simd private(y)
            do i = 1, m
               y = (a*s(first + i))**2
               even(i) = ((even(i) + c(k - 1))*y + c(k - 3))*y
               odd(i) = ((odd(i) + c(k))*y + c(k - 2))*y
            end do
         end do
         !$omp simd private(u, y, re, im, x)
         do i = 1, m
            u = a*s(first + i)
            y = u*u
            re = (((even(i) + c(7))*y + c(5))*y + c(3))*y + c(1)
            im = ((((odd(i) + c(8))*y + c(6))*y + c(4))*y + c(2))*u
            x = z(first + i, 1)*re - z(first + i, 2)*im
            z(first + i, 2) = z(first + i, 1)*im + z(first + i, 2)*re
            z(first + i, 1) = x
         end do
      end do
   end subroutine times_factor

   pure subroutine multiply(n, x, y, z)
      integer, intent(in) :: n
      real(dp), intent(in) :: x(n, 2), y(n, 2)
      real(dp), intent(out) :: z(n, 2)

      z(:, 1) = x(:, 1)*y(:, 1) - x(:, 2)*y(:, 2)
      z(:, 2) = x(:, 1)*y(:, 2) + x(:, 2)*y(:, 1)
   end subroutine multiply

   !> sum of |x - y|.
   pure real(dp) function distance(n, x, y) result(total)
      integer, intent(in) :: n
      real(dp), intent(in) :: x(n, 2), y(n, 2)
      real(dp) :: part
      integer :: i

      part = 0
      !$omp simd reduction(+:part)
      do i = 1, n
         part = part + sqrt((x(i, 1) - y(i, 1))**2 + (x(i, 2) - y(i, 2))**2)
      end do
      total = part
   end function distance

   !> The midpoint rule over 0 < e < reach for height exp(-kappa drop - precision e^2 / 2),
   !> where drop = 1 - cos e. Each lane is a component.
   pure subroutine bump_nodes(m, reach, height, kappa, precision, drop, weight)
      integer, intent(in) :: m
      real(dp), intent(in) :: reach(lanes), height(lanes), kappa(lanes), precision(lanes)
      real(dp), intent(out) :: drop(lanes, m), weight(lanes, m)
      real(dp) :: e, step(lanes)
      integer :: i, l

      step = reach/m
      do i = 1, m
         !$omp simd private(e)
         do l = 1, lanes
            e = (i - 0.5_dp)*step(l)
            drop(l, i) = 2*sin(e/2)**2
            weight(l, i) = height(l)*step(l)*exp(-kappa(l)*drop(l, i) - precision(l)*e**2/2)
         end do
      end do
   end subroutine bump_nodes

   !> For k = 1 to n, multiply psi(k) by the sum over nodes of weight turn^k, lane by lane.
   pure subroutine times_quadrature(m, n, weight, cosine, sine, psi)
      integer, intent(in) :: m, n
      real(dp), intent(in) :: weight(lanes, m), cosine(lanes, m), sine(lanes, m)
      real(dp), intent(inout) :: psi(lanes, 2, n)
      real(dp), allocatable :: z(:, :, :)
      real(dp) :: re(lanes), im(lanes), x, y
      integer :: i, k, l

      allocate (z(lanes, 2, m))
      z(:, 1, :) = weight
      z(:, 2, :) = 0
      do k = 1, n
         re = 0
         im = 0
         do i = 1, m
            !$omp simd private(x, y)
            do l = 1, lanes
               x = z(l, 1, i)*cosine(l, i) - z(l, 2, i)*sine(l, i)
               y = z(l, 1, i)*sine(l, i) + z(l, 2, i)*cosine(l, i)
               z(l, 1, i) = x
               z(l, 2, i) = y
               re(l) = re(l) + x
               im(l) = im(l) + y
            end do
         end do
         !$omp simd private(x)
         do l = 1, lanes
            x = psi(l, 1, k)*re(l) - psi(l, 2, k)*im(l)
            psi(l, 2, k) = psi(l, 1, k)*im(l) + psi(l, 2, k)*re(l)
            psi(l, 1, k) = x
         end do
      end do
   end subroutine times_quadrature

   !> z = sum over k of c(k) (cosine + i sine)^k, at n points.
   pure subroutine fourier_sum(terms, c, n, cosine, sine, z)
      integer, intent(in) :: terms, n
      complex(dp), intent(in) :: c(0:terms - 1)
      real(dp), intent(in) :: cosine(n), sine(n)
      real(dp), intent(out) :: z(n, 2)
      real(dp) :: re, im
      integer :: i, k

      z = 0
      if (mod(terms, 2) == 1) then
         z(:, 1) = c(terms - 1)%re
         z(:, 2) = c(terms - 1)%im
      end if
      ! Two terms to a pass, since the loads and stores cost more than the sums.
      do k = terms - mod(terms, 2) - 1, 1, -2
         !$omp simd private(re, im)
         do i = 1, n
            re = (c(k)%re + z(i, 1)*cosine(i)) - z(i, 2)*sine(i)
            im = (c(k)%im + z(i, 1)*sine(i)) + z(i, 2)*cosine(i)
            z(i, 1) = (c(k - 1)%re + re*cosine(i)) - im*sine(i)
            z(i, 2) = (c(k - 1)%im + re*sine(i)) + im*cosine(i)
         end do
      end do
   end subroutine fourier_sum

end module dlg_products_plain
