!> The built-in oscillators over a batch of realizations, and their C entry point.
module dlg_systems
   use, intrinsic :: iso_c_binding, only: c_double, c_int
   use dlg_base, only: dp, is_finite, is_positive, team_size, dlg_ok, dlg_bad_size, dlg_bad_value, &
                       dlg_aborted
   use dlg_dispatch, only: cpu_level, avx2, avx512
   use dlg_interrupts, only: interrupted
   use dlg_oscillators_plain, only: integrate_block, lanes, padding, duffing, impact, mathieu, &
                                    displacement, acceleration, slam
   use dlg_oscillators_avx2, only: integrate_block_2 => integrate_block
   use dlg_oscillators_avx512, only: integrate_block_5 => integrate_block
   implicit none(type, external)
   private
   public :: dlg_integrate

contains

   !> See systems.h for the models, their coefficients and the layout of the series.
   integer(c_int) function dlg_integrate(model, coefficients, step, output, length, rows, first, &
                                         second, threads) result(status) &
      bind(c, name="dlg_integrate")
      integer(c_int), value :: model, output, length, rows, threads
      real(c_double), intent(in) :: coefficients(6)
      real(c_double), value :: step
      real(c_double), intent(inout) :: first(length, rows)
      real(c_double), intent(in), optional :: second(length, rows)
      procedure(integrate_block), pointer :: integrate
      integer :: team, row, last
      logical :: stopped

      status = dlg_bad_size
      if (length <= padding .or. rows < 0) return
      if (present(second) .eqv. model == duffing) return
      status = dlg_bad_value
      if (all(model /= [duffing, impact, mathieu])) return
      if (output < displacement .or. output > merge(slam, acceleration, model == impact)) return
      if (.not. (is_positive(step) .and. all(is_finite(coefficients)))) return
      status = dlg_ok

      select case (cpu_level())
      case (avx512)
         integrate => integrate_block_5
      case (avx2)
         integrate => integrate_block_2
      case default
         integrate => integrate_block
      end select
      team = min(team_size(2.0_dp*length*rows, threads), (rows - 1)/lanes + 1)
      stopped = .false.
      !$omp parallel do num_threads(team) private(last) schedule(dynamic)
      do row = 1, rows, lanes
         if (interrupted(stopped)) cycle
         last = min(rows, row + lanes - 1)
         if (present(second)) then
            call integrate(model, coefficients, step, output, length, last - row + 1, &
                           first(:, row:last), second(:, row:last))
         else
            call integrate(model, coefficients, step, output, length, last - row + 1, &
                           first(:, row:last))
         end if
      end do
      if (stopped) status = dlg_aborted
   end function dlg_integrate

end module dlg_systems
