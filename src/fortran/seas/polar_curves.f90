!> Shape-preserving interpolation of a transfer function's modulus and unwrapped phase.
!>
!> Interpolating real and imaginary parts would cut the corner where the phase turns fast, and a
!> spline would overshoot a resonance.
! allow(C071)
module dlg_polar_curves
   use dlg_base, only: dp, pi
   use dlg_dispatch, only: kernel_set
   use dlg_grids, only: interpolated
   implicit none(type, external)
   private
   public :: fit_curve, curve_values, blend, angle

   !> What a curve holds at each frequency. Its modulus changes sign where it passes through zero.
   integer, parameter, public :: real_part = 1, imaginary_part = 2, parts = 6
   !> For one call of `curve_values`.
   integer, parameter, public :: most_values = 256
   integer, parameter :: modulus = 3, phase = 4, modulus_slope = 5, phase_slope = 6
   real(dp), parameter :: half_turn = 170*pi/180

contains

   pure subroutine fit_curve(omega, values, curve)
      real(dp), intent(in) :: omega(:)
      complex(dp), intent(in) :: values(:)
      real(dp), intent(out) :: curve(parts, size(omega))
      real(dp), allocatable :: signed(:), unwrapped(:), at(:)
      integer :: j

      curve = 0
      curve(real_part, :) = real(values)
      curve(imaginary_part, :) = aimag(values)
      if (all(values == 0)) return
      ! A zero has no phase of its own, so it borrows its neighbours'.
      allocate (at, source=pack(omega, values /= 0))
      call follow(pack(values, values /= 0), signed, unwrapped)
      curve(modulus, :) = unpack(signed, values /= 0, 0.0_dp)
      do j = 1, size(omega)
         curve(phase, j) = interpolated(at, unwrapped, omega(j))
      end do
      curve(modulus_slope, :) = monotone_slopes(omega, curve(modulus, :))
      curve(phase_slope, :) = monotone_slopes(omega, curve(phase, :))
   end subroutine fit_curve

   !> A half turn of phase in a trough of the modulus is a zero; on a peak it is a resonance.
   pure subroutine follow(values, signed, unwrapped)
      complex(dp), intent(in) :: values(:)
      real(dp), allocatable, intent(out) :: signed(:), unwrapped(:)
      real(dp) :: height(0:size(values) + 1), angles(size(values)), turn, step, short, extra
      integer :: j, zeros

      allocate (signed, source=abs(values))
      height = [huge(turn), signed, huge(turn)]
      angles = angle(values)
      allocate (unwrapped(size(values)), source=angles(1))
      zeros = 0
      extra = 0
      turn = unwrapped(1)
      do j = 2, size(values)
         if (cos(angles(j) - angles(j - 1)) < cos(half_turn)) then
            if (height(j - 1) <= height(j - 2) .or. height(j) <= height(j + 1)) zeros = zeros + 1
         end if
         if (mod(zeros, 2) == 1) signed(j) = -signed(j)
         step = (angles(j) - pi*zeros) - turn
         turn = angles(j) - pi*zeros
         short = modulo(step + pi, 2*pi) - pi
         if (short == -pi .and. step > 0) short = pi
         if (abs(step) >= pi) extra = extra + (short - step)
         unwrapped(j) = turn + extra
      end do
   end subroutine follow

   !> The slopes of Fritsch and Butland (1984), with three-point ones at the ends.
   pure function monotone_slopes(x, y) result(slope)
      real(dp), intent(in) :: x(:), y(:)
      real(dp) :: slope(size(x)), h(size(x) - 1), m(size(x) - 1), before, after
      integer :: n, j

      n = size(x)
      h = x(2:) - x(:n - 1)
      m = (y(2:) - y(:n - 1))/h
      slope = m(1)
      if (n == 2) return
      slope = 0
      do j = 2, n - 1
         ! A slope too small to invert is just flat.
         if (min(abs(m(j - 1)), abs(m(j))) < 1.0e-250_dp .or. (m(j) > 0 .neqv. m(j - 1) > 0)) cycle
         before = 2*h(j) + h(j - 1)
         after = h(j) + 2*h(j - 1)
         slope(j) = (before + after)/(before/m(j - 1) + after/m(j))
      end do
      slope(1) = end_slope(h(1), h(2), m(1), m(2))
      slope(n) = end_slope(h(n - 1), h(n - 2), m(n - 1), m(n - 2))
   end function monotone_slopes

   pure real(dp) function end_slope(h, next_h, m, next_m) result(slope)
      real(dp), intent(in) :: h, next_h, m, next_m

      slope = ((2*h + next_h)*m - h*next_m)/(h + next_h)
      if (m == 0 .or. (slope > 0 .neqv. m > 0)) slope = 0
      if (abs(slope) > 3*abs(m)) slope = 3*m
   end function end_slope

   !> The values at x, each on its own curve and in its own interval of omega. At a frequency of
   !> the table they are the table's own. Where the interval is 0 they are zero.
   pure subroutine curve_values(hot, omega, curves, which, interval, x, values)
      type(kernel_set), intent(in) :: hot
      real(dp), intent(in), contiguous :: omega(:), x(:)
      real(dp), intent(in) :: curves(parts, size(omega), *)
      integer, intent(in) :: which(size(x)), interval(size(x))
      complex(dp), intent(out) :: values(size(x))
      real(dp), dimension(most_values) :: height, turn, cosine, sine
      real(dp) :: h, s, polar(2)
      integer :: i, j, k

      do i = 1, size(x)
         j = interval(i)
         k = which(i)
         polar = 0
         if (j > 0) then
            h = omega(j + 1) - omega(j)
            s = (x(i) - omega(j))/h
            polar = curves(modulus:phase, j, k) &
                    + s*s*(3 - 2*s)*(curves(modulus:phase, j + 1, k) &
                                     - curves(modulus:phase, j, k)) &
                    + h*s*(1 - s)*((1 - s)*curves(modulus_slope:phase_slope, j, k) &
                                   - s*curves(modulus_slope:phase_slope, j + 1, k))
         end if
         height(i) = polar(1)
         turn(i) = polar(2)
      end do
      call hot%unit_circle(size(x), turn, cosine, sine)
      do i = 1, size(x)
         ! Not part by part: that changes the sign of a zero, and with it a seed's phases.
         values(i) = height(i)*cmplx(cosine(i), sine(i), dp)
         j = interval(i)
         if (j == 0) cycle
         if (x(i) == omega(j + 1)) j = j + 1
         if (x(i) /= omega(j)) cycle
         values(i) = cmplx(curves(real_part, j, which(i)), curves(imaginary_part, j, which(i)), dp)
      end do
   end subroutine curve_values

   !> From `first` at weight 0 to `second` at 1: linear in modulus, and the short way in phase.
   !> Opposite values are joined through zero, as roll is on either side of head seas.
   pure complex(dp) function blend(first, second, weight)
      complex(dp), intent(in) :: first, second
      real(dp), intent(in) :: weight
      real(dp) :: turn

      blend = (1 - weight)*first + weight*second
      if (first == 0 .or. second == 0) return
      turn = modulo(angle(second) - angle(first) + pi, 2*pi) - pi
      if (abs(turn) > half_turn) return
      turn = angle(first) + weight*turn
      blend = ((1 - weight)*abs(first) + weight*abs(second))*cmplx(cos(turn), sin(turn), dp)
   end function blend

   elemental real(dp) function angle(z)
      complex(dp), intent(in) :: z

      angle = atan2(aimag(z), real(z))
   end function angle

end module dlg_polar_curves
