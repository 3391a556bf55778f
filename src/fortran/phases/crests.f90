!> From joint phases with a high value at t = 0 to phases with a true crest there.
!>
!> Among the crests of a record, phases have their uniform law given a slope of zero, weighted by
!> the curvature C, because sharp crests are met more often. The value and C
!> are even in each phase and the slope is odd, so the two conditions are met apart:
!>
!> - The proposal is tilted by exp(C / mode), and kept with the chance z exp(1 - z), z = C / mode.
!> - The signs of the phases are drawn again until the slope all but vanishes. A shift in time then
!>   removes the rest, and raises the value by about 1e-4 sigma.
module dlg_crests
   use dlg_base, only: dp, int32, pi, largest_size
   use dlg_crest_sums_plain, only: groups
   use dlg_dispatch, only: kernel_set
   use dlg_streams, only: four_uniforms, stream_words
   implicit none(type, external)
   private
   public :: crest_plan, curvature_tilt, chance_of_curvature, plan_crests, move_to_crest, padded

   !> The slope that the signs may leave, and that may be left at the end, in its own sigmas.
   real(dp), parameter :: near = 0.05_dp, level = 1.0e-6_dp

   type :: crest_plan
      !> Amplitudes in sigmas and frequencies over the highest, with zeros up to whole groups.
      real(dp), allocatable :: a(:), w(:)
      !> The slope's sigma, the most likely curvature, and a bound on the fifth derivative.
      real(dp) :: slope = 0, mode = 0, fifth = 0
   end type crest_plan

contains

   pure integer function padded(n)
      integer, intent(in) :: n

      padded = groups*((n + groups - 1)/groups)
   end function padded

   !> The slope is zero if the response never changes. It then has no crest to find.
   pure type(crest_plan) function plan_crests(a, omega_e, tev) result(plan)
      real(dp), intent(in) :: a(:), omega_e(size(a)), tev
      real(dp) :: m2, mean

      allocate (plan%a(padded(size(a))), plan%w(padded(size(a))), source=0.0_dp)
      plan%a(:size(a)) = a
      plan%w(:size(a)) = omega_e/max(largest_size(omega_e), tiny(m2))
      m2 = sum((plan%a*plan%w)**2)/2
      if (m2 < 1.0e-30_dp) return
      plan%slope = sqrt(m2)
      mean = sqrt(tev**2 + 1)*m2
      plan%mode = (mean + sqrt(mean**2 + 2*sum((plan%a*(plan%w**2 - m2))**2)))/2
      plan%fifth = 4*sqrt(sum((plan%a*plan%w**5)**2))
   end function plan_crests

   !> What the tilt by C / mode adds to the concentration of each of the n phases.
   pure function curvature_tilt(plan, n) result(tilt)
      type(crest_plan), intent(in) :: plan
      integer, intent(in) :: n
      real(dp) :: tilt(n)

      tilt = 0
      if (plan%slope > 0) tilt = plan%a(:n)*plan%w(:n)**2/plan%mode
   end function curvature_tilt

   !> The chance that a draw of value x is kept, for a z that is normal given x. `mean` and
   !> `variance` are those of each cos(e) near the target.
   pure function chance_of_curvature(a, tilt, mean, variance, x) result(chance)
      real(dp), intent(in) :: a(:), tilt(:), mean(:), variance(:), x(:)
      real(dp) :: chance(size(x)), z(size(x)), r(size(x)), rise, s

      rise = sum(a*tilt*variance)/sum(a**2*variance)
      z = sum(tilt*mean) + rise*(x - sum(a*mean))
      s = max(sqrt(sum((tilt - rise*a)**2*variance)), 1.0e-3_dp)
      r = (z - s**2)/s
      chance = exp(1 - z + s**2/2)*s*(r*erfc(-r/sqrt(2.0_dp))/2 &
                                      + exp(-min(r**2/2, 200.0_dp))/sqrt(2*pi))
      chance = max(chance, 0.01_dp)
   end function chance_of_curvature

   !> Phases e with a crest at t = 0, from the draw v, unless `kept` is false. The arrays are
   !> padded, and `circle` is room to work in.
   subroutine move_to_crest(plan, hot, stream, v, e, circle, kept)
      type(crest_plan), intent(in) :: plan
      type(kernel_set), intent(in) :: hot
      integer(int32), intent(inout) :: stream(stream_words)
      real(dp), intent(in), contiguous :: v(:)
      real(dp), intent(out) :: e(size(v)), circle(size(v), 2)
      logical, intent(out) :: kept
      real(dp) :: sums(groups, 4), signs(groups), u(4), z, t, error
      integer :: rows, step

      rows = size(v)/groups
      call hot%half_angles(size(v), v, circle(:, 1), circle(:, 2))
      call hot%crest_sums(rows, plan%a, plan%w, circle(:, 1), circle(:, 2), sums)
      z = sum(sums(:, 2))/plan%mode
      u = four_uniforms(hot, stream)
      kept = u(1) < z*exp(1 - max(z, 0.0_dp))
      if (.not. kept) return
      call draw_signs(hot, stream, sums(:, 1), near*plan%slope, signs)
      call hot%to_phase(size(v), v, e)
      ! One step is enough, unless the response is rough or has very few components.
      do step = 1, 30
         call next_step(plan, sum(signs*sums(:, 1)), sum(sums(:, 2)), sum(signs*sums(:, 3)), &
                        sum(sums(:, 4)), t, error)
         call hot%shift_phases(rows, signs, plan%w, t, e)
         if (error < level*plan%slope) return
         signs = 1
         call hot%unit_circle(size(v), e, circle(:, 1), circle(:, 2))
         call hot%crest_sums(rows, plan%a, plan%w, circle(:, 1), circle(:, 2), sums)
      end do
      kept = .false.
   end subroutine move_to_crest

   !> The time to the crest from minus the slope, minus the curvature and the next two
   !> derivatives, and a bound on the slope that is left there.
   pure subroutine next_step(plan, s1, c2, s3, c4, t, error)
      type(crest_plan), intent(in) :: plan
      real(dp), intent(in) :: s1, c2, s3, c4
      real(dp), intent(out) :: t, error
      real(dp) :: bend, longest
      integer :: i

      longest = min(0.5_dp*plan%slope/plan%mode, 1.0e6_dp)
      t = 0
      do i = 1, 3
         bend = c2 - t*(s3 + t*c4/2)
         t = t + (t*(t*(s3/2 + t*c4/6) - c2) - s1)/max(bend, 1.0e-3_dp*plan%mode)
         t = max(-longest, min(t, longest))
      end do
      error = abs(t*(t*(s3/2 + t*c4/6) - c2) - s1) + plan%fifth*t**4/24
      if (bend <= 0) error = huge(error)
   end subroutine next_step

   !> A random sign for each group, given that their slopes sum to less than `tolerance`. A few
   !> components may have no such signs, so the tolerance grows as the tries fail.
   subroutine draw_signs(hot, stream, slopes, tolerance, signs)
      type(kernel_set), intent(in) :: hot
      integer(int32), intent(inout) :: stream(stream_words)
      real(dp), intent(in) :: slopes(4, groups/4), tolerance
      real(dp), intent(out) :: signs(groups)
      integer :: i, k, round, bit
      ! One random word signs all the groups, and each four bits of it look their sum up.
      real(dp), parameter :: of_bits(0:15, 4) = reshape([((1.0_dp - 2*ibits(k, i, 1), k=0, 15), &
                                                          i=0, 3)], [16, 4])
      real(dp) :: table(0:15, groups/4), total
      integer(int32) :: words(32)

      do k = 1, groups/4
         table(:, k) = of_bits(:, 1)*slopes(1, k) + of_bits(:, 2)*slopes(2, k) &
                       + of_bits(:, 3)*slopes(3, k) + of_bits(:, 4)*slopes(4, k)
      end do
      do round = 0, 60
         call hot%random_bits(stream, size(words)/4, words)
         do i = 1, size(words)
            total = 0
            do k = 1, groups/4
               total = total + table(ibits(words(i), 4*k - 4, 4), k)
            end do
            if (abs(total) < tolerance*2**(round/6)) then
               signs = [(1.0_dp - 2*ibits(words(i), bit, 1), bit=0, groups - 1)]
               return
            end if
         end do
      end do
      signs = 1
   end subroutine draw_signs

end module dlg_crests
