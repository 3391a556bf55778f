!> C entry points for second-order series. See include/dlg.h.
module dlg_c_second_order
   use, intrinsic :: iso_c_binding, only: dp => c_double, c_double_complex, c_int
   use, intrinsic :: ieee_arithmetic, only: ieee_class, ieee_positive_inf, operator(==)
   use dlg_pairs, only: dlg_elevation_kernels
   use dlg_second_order, only: dlg_pair_series, dlg_bound_waves
   implicit none(type, external)
   private

contains

   !> INFINITY, for a depth or a cutoff, as a number that the core can compute with.
   pure real(dp) function bounded(x)
      real(dp), intent(in) :: x

      bounded = x
      if (ieee_class(x) == ieee_positive_inf) bounded = 1.0e30_dp
   end function bounded

   integer(c_int) function c_kernels(n, omega, direction, depth, threads, k_sum, k_difference) &
      result(status) bind(c, name="dlg_elevation_kernels")
      integer(c_int), value :: n, threads
      real(dp), intent(in) :: omega(n), direction(n)
      real(dp), value :: depth
      real(dp), intent(out) :: k_sum(n, n), k_difference(n, n)

      call dlg_elevation_kernels(omega, direction, bounded(depth), k_sum, k_difference, status, &
                                 threads)
   end function c_kernels

   integer(c_int) function c_pair_series(n, waves, steps, omega_e, c, q_sum, q_difference, t, &
                                         threads, series) &
      result(status) bind(c, name="dlg_pair_series")
      integer(c_int), value :: n, waves, steps, threads
      real(dp), intent(in) :: omega_e(n), t(steps)
      complex(c_double_complex), intent(in) :: c(n, waves)
      complex(c_double_complex), intent(in), optional :: q_sum(n, n), q_difference(n, n)
      real(dp), intent(out) :: series(steps, waves)

      call dlg_pair_series(omega_e, c, t, series, status, q_sum, q_difference, threads)
   end function c_pair_series

   integer(c_int) function c_bound_waves(n, waves, steps, omega, direction, speed, depth, cutoff, &
                                         rows, amplitude, phase, x, y, t, threads, series) &
      result(status) bind(c, name="dlg_bound_waves")
      integer(c_int), value :: n, waves, steps, rows, threads
      real(dp), intent(in) :: omega(n), direction(n), amplitude(n, rows), phase(n, waves), t(steps)
      real(dp), value :: speed, depth, cutoff, x, y
      real(dp), intent(out) :: series(steps, waves)

      call dlg_bound_waves(omega, direction, speed, bounded(depth), bounded(cutoff), amplitude, &
                           phase, [x, y], t, series, status, threads)
   end function c_bound_waves

end module dlg_c_second_order
