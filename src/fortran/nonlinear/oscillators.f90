!> Fourth-order Runge-Kutta for the built-in oscillators, on sixteen realizations at once.
!>
!> Inputs are sampled at the steps, with two samples before the first and three after the last,
!> so that the half steps can be interpolated to sixth order. The response overwrites the first
!> input from its start.
module dlg_oscillators_plain
   use, intrinsic :: iso_fortran_env, only: dp => real64, int64
   implicit none(type, external)
   private
   public :: integrate_block

   !> Sixteen independent chains of operations hide the latency of one step.
   integer, parameter, public :: lanes = 16
   integer, parameter, public :: padding = 5
   integer, parameter, public :: duffing = 1, impact = 2, mathieu = 3
   integer, parameter, public :: displacement = 0, velocity = 1, acceleration = 2, slam = 3
   integer, parameter :: tile = 64
   real(dp), parameter :: nan = transfer(-2251799813685248_int64, 1.0_dp)

contains

   !> Integrate up to `lanes` realizations from rest. Duffing's equation reads no second input.
   pure subroutine integrate_block(model, p, h, output, length, rows, first, second)
      integer, intent(in) :: model, output, length, rows
      !> The model's coefficients, per unit mass.
      real(dp), intent(in) :: p(6), h
      real(dp), intent(inout) :: first(length, rows)
      real(dp), intent(in), optional :: second(length, rows)
      real(dp) :: a(lanes, -1:tile + 3), b(lanes, -1:tile + 3), y(lanes, tile)
      real(dp) :: x(lanes), v(lanes), spring(lanes)
      integer :: done, m

      x = 0
      v = 0
      spring = 0
      a = 0
      b = 0
      do done = 0, length - padding - 1, tile
         m = min(tile, length - padding - done)
         call to_lanes(length, rows, done, m + padding, first, a)
         if (present(second)) call to_lanes(length, rows, done, m + padding, second, b)
         select case (model)
         case (duffing)
            call duffing_steps(p(1), p(2), p(3), p(4), h, output, m, a, x, v, y)
         case (impact)
            call impact_steps(p(1), p(2), p(3), p(4), p(5), p(6), h, output, m, a, b, x, v, &
                              spring, y)
         case default
            call mathieu_steps(p(1), p(2), p(3), h, output, m, a, b, x, v, y)
         end select
         call from_lanes(length, rows, done, m, y, first)
      end do
   end subroutine integrate_block

   pure subroutine to_lanes(length, rows, done, m, series, block)
      integer, intent(in) :: length, rows, done, m
      real(dp), intent(in) :: series(length, rows)
      real(dp), intent(inout) :: block(lanes, m)
      integer :: i, l

      ! Four series at a time let the compiler store whole vectors.
      do l = 1, rows - 3, 4
         do i = 1, m
            block(l:l + 3, i) = series(done + i, l:l + 3)
         end do
      end do
      do l = rows - mod(rows, 4) + 1, rows
         block(l, :) = series(done + 1:done + m, l)
      end do
   end subroutine to_lanes

   pure subroutine from_lanes(length, rows, done, m, block, series)
      integer, intent(in) :: length, rows, done, m
      real(dp), intent(in) :: block(lanes, m)
      real(dp), intent(inout) :: series(length, rows)
      integer :: i, l

      do l = 1, rows - 3, 4
         do i = 1, m
            series(done + i, l:l + 3) = block(l:l + 3, i)
         end do
      end do
      do l = rows - mod(rows, 4) + 1, rows
         series(done + 1:done + m, l) = block(l, :)
      end do
   end subroutine from_lanes

   !> The value midway between c and d, from six evenly spaced samples.
   elemental real(dp) function midway(a, b, c, d, e, f)
      real(dp), intent(in) :: a, b, c, d, e, f

      midway = (150.0_dp/256)*(c + d) - (25.0_dp/256)*(b + e) + (3.0_dp/256)*(a + f)
   end function midway

   !> x'' + c x' + k x + cubic x^3 = f. Past |x| = limit the response is NaN.
   pure subroutine duffing_steps(c, k, cubic, limit, h, output, m, f, x, v, y)
      real(dp), value :: c, k, cubic, limit, h
      integer, intent(in) :: output, m
      real(dp), intent(in) :: f(lanes, -1:tile + 3)
      real(dp), intent(inout) :: x(lanes), v(lanes)
      real(dp), intent(out) :: y(lanes, tile)
      real(dp) :: a1(lanes), a2, a3, a4, half, x2, x3, x4, drift
      integer :: i, l

      do i = 1, m
         if (output == displacement) y(:, i) = x
         if (output == velocity) y(:, i) = v
         !$omp simd private(a2, a3, a4, half, x2, x3, x4, drift)
         do l = 1, lanes
            half = midway(f(l, i - 2), f(l, i - 1), f(l, i), f(l, i + 1), f(l, i + 2), f(l, i + 3))
            x2 = x(l) + h/2*v(l)
            drift = x(l) + h*v(l)
            a1(l) = (f(l, i) - c*v(l)) - x(l)*(k + cubic*x(l)**2)
            a2 = (half - c*(v(l) + h/2*a1(l))) - x2*(k + cubic*x2**2)
            x3 = x2 + (h*h/4)*a1(l)
            x4 = drift + (h*h/2)*a2
            a3 = (half - c*(v(l) + h/2*a2)) - x3*(k + cubic*x3**2)
            a4 = (f(l, i + 1) - x4*(k + cubic*x4**2)) - c*(v(l) + h*a3)
            x(l) = drift + (h*h/6)*((a2 + a3) + a1(l))
            v(l) = (v(l) + h/6*(a1(l) + 2*(a2 + a3))) + h/6*a4
         end do
         if (output == acceleration) y(:, i) = a1
         if (limit < huge(limit)) call capsize(limit, x, v)
      end do
   end subroutine duffing_steps

   !> x'' + c x' + (k + spring) x = gain eta. The spring jumps to `slam_stiffness` when the body
   !> enters the water faster than `threshold`, and decays while it goes on sinking that fast.
   pure subroutine impact_steps(c, k, gain, slam_stiffness, decay_time, threshold, h, output, m, &
                                eta, eta_dot, x, v, spring, y)
      real(dp), value :: c, k, gain, slam_stiffness, decay_time, threshold, h
      integer, intent(in) :: output, m
      real(dp), intent(in) :: eta(lanes, -1:tile + 3), eta_dot(lanes, -1:tile + 3)
      !> `spring` is the share of `slam_stiffness` that acts: 0 between slams, -1 out of water.
      real(dp), intent(inout) :: x(lanes), v(lanes), spring(lanes)
      real(dp), intent(out) :: y(lanes, tile)
      real(dp) :: a1(lanes), decay, extra, half
      integer :: i, l

      decay = exp(-h/(2*decay_time))
      do i = 1, m
         !$omp simd private(extra)
         do l = 1, lanes
            extra = merge(max(spring(l)*decay**2, 1.0e-100_dp), -spring(l), spring(l) > 0)
            extra = merge(extra, 0.0_dp, eta_dot(l, i) - v(l) > threshold)
            spring(l) = merge(extra, -1.0_dp, x(l) < eta(l, i))
            a1(l) = gain*eta(l, i) - c*v(l) - (k + slam_stiffness*max(spring(l), 0.0_dp))*x(l)
         end do
         call record(output, x, v, a1, y(:, i))
         if (output == slam) y(:, i) = merge(1.0_dp, 0.0_dp, spring > 0)
         !$omp simd private(extra, half)
         do l = 1, lanes
            extra = slam_stiffness*max(spring(l), 0.0_dp)*decay
            half = midway(eta(l, i - 2), eta(l, i - 1), eta(l, i), eta(l, i + 1), eta(l, i + 2), &
                          eta(l, i + 3))
            call linear_step(h, c, a1(l), k + extra, gain*half, k + extra*decay, &
                             gain*eta(l, i + 1), x(l), v(l))
         end do
      end do
   end subroutine impact_steps

   !> x'' + c x' + k (1 - q) x = f. Past |x| = limit the response is NaN.
   pure subroutine mathieu_steps(c, k, limit, h, output, m, f, q, x, v, y)
      real(dp), value :: c, k, limit, h
      integer, intent(in) :: output, m
      real(dp), intent(in) :: f(lanes, -1:tile + 3), q(lanes, -1:tile + 3)
      real(dp), intent(inout) :: x(lanes), v(lanes)
      real(dp), intent(out) :: y(lanes, tile)
      real(dp) :: a1(lanes), f_half(lanes), q_half(lanes)
      integer :: i, l

      do i = 1, m
         f_half = midway(f(:, i - 2), f(:, i - 1), f(:, i), f(:, i + 1), f(:, i + 2), f(:, i + 3))
         q_half = midway(q(:, i - 2), q(:, i - 1), q(:, i), q(:, i + 1), q(:, i + 2), q(:, i + 3))
         a1 = f(:, i) - c*v - k*(1 - q(:, i))*x
         call record(output, x, v, a1, y(:, i))
         !$omp simd
         do l = 1, lanes
            call linear_step(h, c, a1(l), k*(1 - q_half(l)), f_half(l), k*(1 - q(l, i + 1)), &
                             f(l, i + 1), x(l), v(l))
         end do
         call capsize(limit, x, v)
      end do
   end subroutine mathieu_steps

   !> One step of x'' + c x' + k(t) x = f(t), given the acceleration a1 at its start.
   elemental subroutine linear_step(h, c, a1, k_half, f_half, k_end, f_end, x, v)
      real(dp), intent(in) :: h, c, a1, k_half, f_half, k_end, f_end
      real(dp), intent(inout) :: x, v
      real(dp) :: a2, a3, a4

      a2 = f_half - k_half*(x + h/2*v) - c*(v + h/2*a1)
      a3 = f_half - k_half*(x + h/2*v + (h*h/4)*a1) - c*(v + h/2*a2)
      a4 = f_end - k_end*(x + h*v + (h*h/2)*a2) - c*(v + h*a3)
      x = x + h*v + (h*h/6)*(a1 + a2 + a3)
      v = v + h/6*(a1 + 2*(a2 + a3) + a4)
   end subroutine linear_step

   pure subroutine record(output, x, v, a, y)
      integer, intent(in) :: output
      real(dp), intent(in) :: x(lanes), v(lanes), a(lanes)
      real(dp), intent(out) :: y(lanes)

      select case (output)
      case (displacement)
         y = x
      case (velocity)
         y = v
      case default
         y = a
      end select
   end subroutine record

   pure subroutine capsize(limit, x, v)
      real(dp), intent(in) :: limit
      real(dp), intent(inout) :: x(lanes), v(lanes)

      v = merge(v, nan, abs(x) <= limit)
      x = merge(x, nan, abs(x) <= limit)
   end subroutine capsize

end module dlg_oscillators_plain
