!> Hot loops of von Mises' law, exp(kappa cos e), by power series of the Bessel function I0.
!> The characteristic function of a cos(e) is I0(kappa + i s a) / I0(kappa).
module dlg_von_mises_plain
   use, intrinsic :: iso_fortran_env, only: dp => real64
   implicit none(type, external)
   private
   public :: bessel_moments, times_bessel, cumulant_sums

   !> The series of I0(z) is within 1e-10 up to this |z|.
   real(dp), parameter, public :: bessel_limit = 5
   !> That of its logarithm stops at this power, and is within 1e-6 at |z| = 1.2.
   integer, parameter, public :: cumulants = 16

   !> The coefficients of z^(2 k) in both.
   real(dp), parameter :: orders(0:14) = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]
   real(dp), parameter :: bessel(0:14) = 1/(2**orders*gamma(orders + 1))**2
   real(dp), parameter :: logarithm(0:16) = [0.0_dp, 1/4.0_dp, -1/64.0_dp, 1/576.0_dp, &
                                             -11/49152.0_dp, 19/614400.0_dp, -473/106168320.0_dp, &
                                             229/346816512.0_dp, -101369/1014686023680.0_dp, &
                                             spread(0.0_dp, 1, 8)]

contains

   !> I0(kappa), and the mean and the variance of cos(e). Past the limit they mean nothing.
   pure subroutine bessel_moments(n, kappa, mass, mean, variance)
      integer, intent(in) :: n
      real(dp), intent(in) :: kappa(n)
      real(dp), intent(out) :: mass(n), mean(n), variance(n)
      real(dp), parameter :: slope(0:14) = 2*orders*bessel
      real(dp) :: x, y, i0, ratio
      integer :: j, k

      !$omp simd private(x, y, i0, ratio, k)
      do j = 1, n
         x = kappa(j)
         y = x*x
         i0 = bessel(13)
         ratio = slope(14)
         !GCC$ unroll 13
         do k = 12, 0, -1
            i0 = i0*y + bessel(k)
            ratio = ratio*y + slope(k + 1)
         end do
         ratio = ratio/i0
         mass(j) = i0
         mean(j) = x*ratio
         variance(j) = 1 - ratio - (x*ratio)**2
      end do
   end subroutine bessel_moments

   !> Multiply psi, a real and an imaginary column, by each I0(kappa + i s a) / mass.
   pure subroutine times_bessel(n, a, kappa, mass, points, s, psi)
      integer, intent(in) :: n, points
      real(dp), intent(in) :: a(n), kappa(n), mass(n), s(points)
      real(dp), intent(inout) :: psi(points, 2)
      real(dp) :: scale, u, re, im, square, older, old, new
      integer :: i, j, k

      do j = 1, n
         scale = 1/mass(j)
         !$omp simd private(u, re, im, square, older, old, new, k)
         do i = 1, points
            ! Real coefficients need only real arithmetic, as in Goertzel's rule.
            u = s(i)*a(j)
            re = kappa(j)**2 - u*u
            im = 2*kappa(j)*u
            square = re*re + im*im
            older = bessel(13)
            old = bessel(12) + 2*re*older
            do k = 11, 1, -1
               new = (bessel(k) - square*older) + 2*re*old
               older = old
               old = new
            end do
            new = scale*((1 - square*older) + re*old)
            im = scale*im*old
            re = psi(i, 1)*new - psi(i, 2)*im
            psi(i, 2) = psi(i, 1)*im + psi(i, 2)*new
            psi(i, 1) = re
         end do
      end do
   end subroutine times_bessel

   !> The coefficients of t^r in the sum of log I0(kappa + t a). Each a is at most 1.2.
   pure subroutine cumulant_sums(n, a, kappa, sums)
      integer, intent(in) :: n
      real(dp), intent(in) :: a(n), kappa(n)
      real(dp), intent(out) :: sums(2:cumulants)
      integer, parameter :: chunk = 256, pairs = cumulants/2
      integer :: first, m, i, k, r
      ! Of kappa^(2 k) in the term of t^(2 r), and of kappa^(2 k + 1) in that of t^(2 r + 1).
      real(dp), parameter :: even(0:7, pairs) = reshape([((logarithm(k + r) &
                             *gamma(2.0_dp*(k + r) + 1)/gamma(2.0_dp*k + 1) &
                             /gamma(2.0_dp*r + 1), k=0, 7), r=1, pairs)], [8, pairs])
      real(dp), parameter :: odd(0:7, pairs) = reshape([((logarithm(k + r + 1) &
                             *gamma(2.0_dp*(k + r) + 3)/gamma(2.0_dp*k + 2) &
                             /gamma(2.0_dp*r + 2), k=0, 7), r=1, pairs)], [8, pairs])
      real(dp) :: power(chunk), y, p, q, of_even, of_odd, largest

      sums = 0
      do first = 0, n - 1, chunk
         m = min(chunk, n - first)
         largest = 0
         !$omp simd reduction(+:largest)
         do i = 1, m
            power(i) = a(first + i)**2
            largest = largest + power(i)**2
         end do
         do r = 1, pairs
            of_even = 0
            of_odd = 0
            !$omp simd private(y, p, q, k) reduction(+:of_even, of_odd)
            do i = 1, m
               y = kappa(first + i)**2
               p = even(7, r)
               q = 0
               do k = 6, 0, -1
                  p = p*y + even(k, r)
                  q = q*y + odd(k, r)
               end do
               of_even = of_even + power(i)*p
               of_odd = of_odd + power(i)*a(first + i)*kappa(first + i)*q
               power(i) = power(i)*a(first + i)**2
            end do
            sums(2*r) = sums(2*r) + of_even
            if (r < pairs) sums(2*r + 1) = sums(2*r + 1) + of_odd
            ! The terms of a tail of slight components soon fall below 1e-12.
            if (largest**(r + 1) < 1.0e-24_dp*5.0_dp**(2*r)) exit
         end do
      end do
   end subroutine cumulant_sums

end module dlg_von_mises_plain
