!> The elevation to first or second order, and double sums over pairs of components.
! allow(C002, C003)
module dlg_facade_quadratic
   use, intrinsic :: iso_c_binding, only: dp => c_double, c_double, c_double_complex, c_int
   use dlg_facade_constants, only: dlg_ok, dlg_bad_size, dlg_bad_value, dlg_no_memory, &
                                   dlg_not_prepared, dlg_frame_earth, dlg_frame_ship
   use dlg_facade_ensemble, only: dlg_ensemble, spread_heading
   use dlg_facade_linear, only: dlg_series
   use dlg_facade_options, only: narrow, deep, or_else, size_status
   implicit none
   private
   public :: dlg_elevation, dlg_elevation_kernels, dlg_pair_series

   interface
      integer(c_int) function c_bound_waves(n, waves, steps, omega, direction, speed, depth, &
                                            cutoff, rows, amplitude, phase, x, y, t, threads, &
                                            series) bind(c, name="dlg_bound_waves")
         import
         integer(c_int), value :: n, waves, steps, rows, threads
         real(c_double), intent(in) :: omega(n), direction(n), amplitude(n, rows), phase(n, waves)
         real(c_double), intent(in) :: t(steps)
         real(c_double), value :: speed, depth, cutoff, x, y
         real(c_double), intent(out) :: series(steps, waves)
      end function c_bound_waves

      integer(c_int) function c_elevation_kernels(n, omega, direction, depth, threads, k_sum, &
                                                  k_difference) &
         bind(c, name="dlg_elevation_kernels")
         import
         integer(c_int), value :: n, threads
         real(c_double), intent(in) :: omega(n), direction(n)
         real(c_double), value :: depth
         real(c_double), intent(out) :: k_sum(n, n), k_difference(n, n)
      end function c_elevation_kernels

      integer(c_int) function c_pair_series(n, waves, steps, omega_e, c, q_sum, q_difference, t, &
                                            threads, series) bind(c, name="dlg_pair_series")
         import
         integer(c_int), value :: n, waves, steps, threads
         real(c_double), intent(in) :: omega_e(n), t(steps)
         complex(c_double_complex), intent(in) :: c(n, waves)
         complex(c_double_complex), intent(in), optional :: q_sum(n, n), q_difference(n, n)
         real(c_double), intent(out) :: series(steps, waves)
      end function c_pair_series
   end interface

contains

   !> series(time, wave): the incident wave in metres.
   subroutine dlg_elevation(waves, t, series, status, x, y, frame, order, cutoff, threads)
      type(dlg_ensemble), intent(in) :: waves
      real(dp), intent(in) :: t(:)
      real(dp), intent(out) :: series(:, :)
      integer, intent(out) :: status
      !> Forward and to port, in metres. The default is the origin.
      real(dp), intent(in), optional :: x, y
      !> The point moves with the ship, or stays where it was at t = 0 for dlg_frame_earth.
      integer, intent(in), optional :: frame
      !> 1 by default. 2 adds the sum and difference waves, and needs `cutoff`.
      integer, intent(in), optional :: order
      !> The highest wave frequency that enters them, in rad/s. 4 times the peak frequency is usual.
      real(dp), intent(in), optional :: cutoff
      integer, intent(in), optional :: threads
      real(dp), parameter :: degree = acos(-1.0_dp)/180
      real(dp), allocatable :: bound(:, :), lag(:)
      logical :: moving
      integer :: failure

      status = dlg_not_prepared
      if (.not. allocated(waves%phase)) return
      status = dlg_bad_value
      moving = or_else(frame, dlg_frame_ship) == dlg_frame_ship
      if (.not. moving .and. or_else(frame, dlg_frame_ship) /= dlg_frame_earth) return
      if (or_else(order, 1) /= merge(2, 1, present(cutoff))) return
      lag = waves%k*(or_else(x, 0.0_dp)*cos(degree*waves%direction) &
                     + or_else(y, 0.0_dp)*sin(degree*waves%direction))
      call dlg_series(merge(waves%omega_e, waves%omega, moving), waves%amplitude, waves%phase, t, &
                      series, status, cmplx(cos(lag), -sin(lag), dp), threads)
      if (status /= dlg_ok .or. .not. present(cutoff)) return
      allocate (bound, mold=series, stat=failure)
      status = dlg_no_memory
      if (failure /= 0) return
      status = c_bound_waves(narrow(size(lag)), narrow(size(series, 2)), narrow(size(t)), &
                             waves%omega, waves%direction, merge(waves%speed, 0.0_dp, moving), &
                             waves%depth, cutoff, narrow(size(waves%amplitude, 2)), &
                             waves%amplitude, waves%phase, or_else(x, 0.0_dp), or_else(y, 0.0_dp), &
                             t, or_else(threads, 0), bound)
      if (status == dlg_ok) series = series + bound
   end subroutine dlg_elevation

   !> K+ and K- in 1/m, for sums over all ordered pairs. The diagonal of K- is left at zero.
   subroutine dlg_elevation_kernels(omega, k_sum, k_difference, status, direction, depth, threads)
      real(dp), intent(in) :: omega(:)
      real(dp), intent(out) :: k_sum(:, :), k_difference(:, :)
      integer, intent(out) :: status
      !> In degrees. The defaults are long-crested waves and deep water.
      real(dp), intent(in), optional :: direction(:), depth
      integer, intent(in), optional :: threads
      real(dp), allocatable :: each(:)

      status = size_status(size(omega), [shape(k_sum), shape(k_difference)])
      if (status == dlg_ok) call spread_heading(size(omega), direction=direction, each=each, &
                                                status=status)
      if (status /= dlg_ok) return
      status = c_elevation_kernels(narrow(size(omega)), omega, each, or_else(depth, deep), &
                                   or_else(threads, 0), k_sum, k_difference)
   end subroutine dlg_elevation_kernels

   !> With z = c exp(i omega_e t) and c(component, wave), series(time, wave) is the real part of the
   !> sum over i and j of q_sum(i, j) z(i) z(j) + q_difference(i, j) z(i) conjg(z(j)).
   subroutine dlg_pair_series(omega_e, c, t, series, status, q_sum, q_difference, threads)
      real(dp), intent(in) :: omega_e(:), t(:)
      complex(dp), intent(in) :: c(:, :)
      real(dp), intent(out) :: series(:, :)
      integer, intent(out) :: status
      complex(dp), intent(in), optional :: q_sum(:, :), q_difference(:, :)
      integer, intent(in), optional :: threads
      complex(dp), allocatable :: plus(:, :), minus(:, :)
      integer :: n

      n = size(omega_e)
      status = size_status(n, [size(c, 1)])
      if (any(shape(series) /= [size(t), size(c, 2)])) status = dlg_bad_size
      if (present(q_sum)) call in_c_order(q_sum, n, plus, status)
      if (present(q_difference)) call in_c_order(q_difference, n, minus, status)
      if (status /= dlg_ok) return
      status = c_pair_series(narrow(n), narrow(size(c, 2)), narrow(size(t)), omega_e, c, plus, &
                             minus, t, or_else(threads, 0), series)
   end subroutine dlg_pair_series

   subroutine in_c_order(matrix, n, copy, status)
      complex(dp), intent(in) :: matrix(:, :)
      integer, intent(in) :: n
      complex(dp), allocatable, intent(out) :: copy(:, :)
      integer, intent(inout) :: status
      integer :: failure

      if (status == dlg_ok) status = size_status(n, shape(matrix))
      if (status /= dlg_ok) return
      allocate (copy(n, n), stat=failure)
      if (failure /= 0) status = dlg_no_memory
      if (failure == 0) copy(:, :) = transpose(matrix)
   end subroutine in_c_order

end module dlg_facade_quadratic
