!> A sea as regular waves at given frequencies, and how well they stand for its responses.
module dlg_components
   use dlg_base, only: dp, pi, dlg_bad_value
   use dlg_grids, only: bands
   use dlg_models, only: sea_model, any_rao
   use dlg_reports, only: report, refuse, pass_on, failed
   use dlg_response_spectra, only: response_spectrum, met_frequencies
   use dlg_spreading, only: draw_directions
   use dlg_synthesis, only: dlg_series
   implicit none(type, external)
   private
   public :: components, sample, repeat_period, check_speeds

   type :: components
      real(dp), allocatable :: omega(:), amplitude(:), direction(:)
      !> (component, response).
      complex(dp), allocatable :: transfer(:, :)
      !> Each response's relative error of variance.
      real(dp), allocatable :: errors(:)
      !> The first response's largest false group, as a share of its event.
      real(dp) :: echo = 0
      !> Seconds of record, centred on the event, that the frequencies were chosen for.
      real(dp) :: duration = 0
   end type components

   !> No Fibonacci number, or all the draws would share an echo close to the event.
   integer, parameter :: spread_draws = 9

contains

   !> `event` says that the waves will focus the first response, so that echoes of it matter.
   recursive subroutine sample(sea, raos, spectra, omega, depth, duration, event, waves, said)
      class(sea_model), intent(in) :: sea
      type(any_rao), intent(in) :: raos(:)
      type(response_spectrum), intent(in) :: spectra(:)
      real(dp), intent(in) :: omega(:), depth, duration
      logical, intent(in) :: event
      type(components), intent(out) :: waves
      type(report), intent(inout) :: said
      real(dp), allocatable :: energy(:), shares(:, :), direction(:, :), each(:), errors(:, :)
      real(dp), allocatable :: variance(:, :), omega_e(:), worst(:)
      complex(dp), allocatable :: h(:, :, :)
      integer :: n, draws, best, i, j

      n = size(omega)
      energy = sea%density(omega, said)*bands(omega)
      ! Of several even draws of the directions, keep the one that best gives the variances.
      draws = merge(1, spread_draws, size(sea%fan) == 1)
      allocate (direction(n, draws), source=sea%fan(1))
      if (draws > 1) then
         allocate (shares(size(sea%fan), n))
         if (.not. failed(said)) call sea%shares(omega, shares, said)
         if (failed(said)) return
         call draw_directions(sea%fan, shares, raos(1)%is%heading, &
                              [((j - 0.5_dp)/draws, j=1, draws)], direction)
      end if
      allocate (each(n*draws), variance(n, draws))
      do i = 1, draws
         each((i - 1)*n + 1:i*n) = omega
      end do
      allocate (h(n, draws, size(raos)), errors(draws, size(raos)), omega_e(n*draws))
      do j = size(raos), 1, -1
         if (.not. failed(said)) call raos(j)%is%values(each, direction, h(:, :, j), said)
         if (failed(said)) return
         do i = 1, draws
            variance(:, i) = (real(h(:, i, j))**2 + aimag(h(:, i, j))**2)*energy
         end do
         errors(:, j) = sum(variance, 1)/spectra(j)%area(size(spectra(j)%area)) - 1
      end do
      ! Draws that differ by rounding alone are a tie, which the first wins.
      worst = maxval(abs(errors), 2)
      best = max(1, findloc(worst <= minval(worst) + 1.0e-12_dp, .true., 1))
      waves%omega = omega
      waves%amplitude = sqrt(2*energy)
      waves%direction = direction(:, best)
      waves%transfer = h(:, best, :)
      waves%errors = errors(best, :)
      waves%duration = duration
      if (.not. event .or. draws == 1) return
      call met_frequencies(each, direction, raos(1)%is%speed, depth, omega_e, said)
      call find_echo(omega_e, variance, best, duration, sea%tp, waves%echo, said)
   end subroutine sample

   !> False wave groups come from giving each frequency of a spread sea one direction. Together the
   !> draws resolve the spreading, so the chosen one's autocorrelation is set against theirs.
   subroutine find_echo(omega_e, variance, chosen, duration, tp, echo, said)
      !> variance(component, draw) of the response, and omega_e for all of them end to end.
      real(dp), intent(in) :: omega_e(:), variance(:, :), duration, tp
      integer, intent(in) :: chosen
      real(dp), intent(out) :: echo
      type(report), intent(inout) :: said
      integer, parameter :: steps_per_period = 4
      real(dp), allocatable :: excess(:, :), series(:, :)
      integer :: steps, j, status

      echo = 0
      if (failed(said) .or. all(variance == 0)) return
      excess = -variance/size(variance, 2)
      excess(:, chosen) = excess(:, chosen) + variance(:, chosen)
      steps = ceiling(min(duration/2/tp*steps_per_period, 1.0e7_dp))
      allocate (series(0:steps, 2))
      call dlg_series(omega_e, reshape(excess, [size(excess), 1]), &
                      spread([0.0_dp, pi/2], 1, size(excess)), &
                      [(duration/2/steps*j, j=0, steps)], series, status)
      call pass_on(said, status)
      if (failed(said)) return
      echo = maxval(hypot(series(:, 1), series(:, 2)))/(sum(variance)/size(variance, 2))
   end subroutine find_echo

   !> Seconds after which the wave groups at a fixed point come back, for two or more components.
   pure real(dp) function repeat_period(omega, amplitude)
      real(dp), intent(in) :: omega(:), amplitude(size(omega))
      real(dp) :: energy(size(omega) - 1)

      ! On an uneven grid, take the spacing where the energy is.
      energy = amplitude(2:)**2 + amplitude(:size(energy))**2
      if (all(energy == 0)) energy = 1
      repeat_period = 2*pi*sum(energy)/sum(energy*(omega(2:) - omega(:size(energy))))
   end function repeat_period

   pure subroutine check_speeds(raos, said)
      type(any_rao), intent(in) :: raos(:)
      type(report), intent(inout) :: said
      real(dp) :: speeds(2)
      integer :: j

      do j = 2, size(raos)
         speeds = [raos(j)%is%speed, raos(1)%is%speed]
         if (abs(speeds(1) - speeds(2)) <= max(1.0e-6_dp*maxval(speeds), 1.0e-9_dp)) cycle
         call refuse(said, dlg_bad_value, "the RAO of {name} is for a speed of {6g} m/s, but the " &
                     //"waves are for {6g} m/s; give an RAO for that speed", speeds, &
                     raos(j)%is%about)
      end do
   end subroutine check_speeds

end module dlg_components
