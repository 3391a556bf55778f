!> C entry points for second-order series. See include/dlg.h, and inner/inner.h for those that
!> their caller can stop.
module dlg_c_second_order
   use, intrinsic :: iso_c_binding, only: dp => c_double, c_double_complex, c_int, c_funptr, &
                                          c_associated, c_f_procpointer
   use, intrinsic :: ieee_arithmetic, only: ieee_class, ieee_positive_inf, operator(==)
   use dlg_pairs, only: dlg_elevation_kernels
   use dlg_second_order, only: dlg_pair_series, dlg_bound_waves
   use dlg_watch, only: watch, asks_to_stop, start_watch
   implicit none(type, external)
   private

contains

   !> INFINITY, for a depth or a cutoff, as a number that the core can compute with.
   pure real(dp) function bounded(x)
      real(dp), intent(in) :: x

      bounded = x
      if (ieee_class(x) == ieee_positive_inf) bounded = 1.0e30_dp
   end function bounded

   type(watch) function watching(stop) result(caller)
      type(c_funptr), intent(in) :: stop
      procedure(asks_to_stop), pointer :: ask

      caller = watch()
      if (.not. c_associated(stop)) return
      call c_f_procpointer(stop, ask)
      call start_watch(ask, caller)
   end function watching

   integer(c_int) function c_kernels(n, omega, direction, depth, threads, k_sum, k_difference) &
      result(status) bind(c, name="dlg_inner_kernels")
      integer(c_int), value :: n, threads
      real(dp), intent(in) :: omega(n), direction(n)
      real(dp), value :: depth
      real(dp), intent(out) :: k_sum(n, n), k_difference(n, n)

      call dlg_elevation_kernels(omega, direction, bounded(depth), k_sum, k_difference, status, &
                                 threads)
   end function c_kernels

   recursive integer(c_int) function watched_pairs(n, waves, steps, omega_e, c, q_sum, &
                                                   q_difference, t, threads, series, stop) &
      result(status) bind(c, name="dlg_inner_pair_series")
      integer(c_int), value :: n, waves, steps, threads
      real(dp), intent(in) :: omega_e(n), t(steps)
      complex(c_double_complex), intent(in) :: c(n, waves)
      complex(c_double_complex), intent(in), optional :: q_sum(n, n), q_difference(n, n)
      real(dp), intent(out) :: series(steps, waves)
      type(c_funptr), value :: stop
      type(watch) :: caller

      caller = watching(stop)
      call dlg_pair_series(omega_e, c, t, series, caller, status, q_sum, q_difference, threads)
   end function watched_pairs

   recursive integer(c_int) function watched_waves(n, waves, steps, omega, direction, speed, &
                                                   depth, cutoff, rows, amplitude, phase, x, y, &
                                                   t, threads, series, stop) &
      result(status) bind(c, name="dlg_inner_bound_waves")
      integer(c_int), value :: n, waves, steps, rows, threads
      real(dp), intent(in) :: omega(n), direction(n), amplitude(n, rows), phase(n, waves), t(steps)
      real(dp), value :: speed, depth, cutoff, x, y
      real(dp), intent(out) :: series(steps, waves)
      type(c_funptr), value :: stop
      type(watch) :: caller

      caller = watching(stop)
      call dlg_bound_waves(omega, direction, speed, bounded(depth), bounded(cutoff), amplitude, &
                           phase, [x, y], t, series, caller, status, threads)
   end function watched_waves

end module dlg_c_second_order
