! allow(C121)
module pair_tests
   use checks
   use dlg
   implicit none(type, external)
   private
   public :: test_pairs

contains

   subroutine test_pairs()
      real(dp) :: plus(2, 2), minus(2, 2)
      integer :: status

      call dlg_elevation_kernels([0.5_dp, 0.7_dp], plus, minus, status, depth=30.0_dp)
      call check_near("kernels in 30 m", [plus(:, 1), minus(:, 1)], &
                      [0.0455483_dp, 0.0409487_dp, 0.0_dp, -0.0246983_dp], 1e-7_dp)
      call dlg_elevation_kernels([0.5_dp, 0.7_dp], plus, minus, status, [10.0_dp, 40.0_dp])
      call check_near("kernels of crossing waves", [plus(2, 1), minus(1, 2)], &
                      [0.0152900_dp, -0.00289301_dp], 1e-7_dp)
      call dlg_elevation_kernels([0.0_dp, 0.7_dp], plus, minus, status, depth=30.0_dp)
      call check("kernels at no frequency", status == dlg_ok .and. all(plus(:, 1) == 0))
      call dlg_elevation_kernels([0.5_dp], plus, minus, status)
      call check("kernels of another size", status == dlg_bad_size)
      call dlg_elevation_kernels([0.5_dp, nan], plus, minus, status)
      call check("kernels of NaN", status == dlg_bad_value)
      call test_elevation(0.0_dp)
      call test_elevation(6.0_dp)
   end subroutine test_pairs

   subroutine test_elevation(speed)
      real(dp), intent(in) :: speed
      real(dp), parameter :: x = 12, y = -7
      real(dp) :: omega(n), a(n), t(40), series(40, 9), expected(40, 9), linear(40, 9)
      real(dp), allocatable :: plus(:, :), minus(:, :)
      complex(dp), allocatable :: q(:, :)
      complex(dp) :: c(n, 9), z(n)
      type(dlg_ensemble) :: waves
      integer :: status, i, j

      call case_7(omega, a)
      t = [(0.5_dp*i - 10, i=1, 40)]
      call dlg_generate(omega, a, 9, seed, waves, status, tev=3.0_dp, speed=speed, depth=15.0_dp, &
                        direction=[(20 + 30*sin(1.0_dp*i), i=1, n)])
      allocate (plus(n, n), minus(n, n))
      call dlg_elevation_kernels(omega, plus, minus, status, waves%direction, 15.0_dp)
      q = cmplx(minus, spread(omega, 1, n)*plus, dp)
      do j = 1, 9
         c(:, j) = waves%amplitude(:, j)*exp(cmplx(0, waves%phase(:, j) - waves%k &
                   *(x*cos(waves%direction*pi/180) + y*sin(waves%direction*pi/180)), dp))
         do i = 1, 40
            z = c(:, j)*exp(cmplx(0, waves%omega_e*t(i), dp))
            linear(i, j) = sum(real(z))
            where (omega > 3) z = 0
            expected(i, j) = real(sum(z*matmul(plus, z)) + sum(z*matmul(minus, conjg(z))))
         end do
      end do
      call dlg_elevation(waves, t, series, status, x, y)
      call check_near("the linear elevation", [series], [linear], 1e-9_dp)
      call dlg_elevation(waves, t, series, status, x, y, order=2, cutoff=3.0_dp)
      call check_near("the elevation to second order", [series], [linear + expected], 1e-8_dp)
      call dlg_elevation(waves, [0.0_dp], series(:1, :), status, x, y, dlg_frame_earth, 2, 3.0_dp)
      call check_near("the frames meet at t = 0", series(1, :), linear(20, :) + expected(20, :), &
                      1e-8_dp)

      call dlg_pair_series(waves%omega_e, c, t, series, status, q_difference=q)
      z = c(:, 9)*exp(cmplx(0, waves%omega_e*t(3), dp))
      call check_near("a double sum", series(3:3, 9), [real(sum(z*matmul(q, conjg(z))))], 1e-8_dp)
      call dlg_pair_series(waves%omega_e, c, t, series, status, q_sum=q(2:, :))
      call check("a matrix of another size", status == dlg_bad_size)
      call dlg_elevation(waves, t, series, status, order=2)
      call check("second order with no cutoff", status == dlg_bad_value)
      call dlg_elevation(waves, t, series, status, order=2, cutoff=nan)
      call check("a cutoff of NaN", status == dlg_bad_value)
      call dlg_elevation(dlg_ensemble(), t, series, status)
      call check("the elevation of no waves", status == dlg_not_prepared)
   end subroutine test_elevation

end module pair_tests
