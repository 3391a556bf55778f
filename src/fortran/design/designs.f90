!> What every wave method starts from: components, the RAO at each, and the target in sigmas.
module dlg_designs
   use, intrinsic :: iso_c_binding, only: c_double, c_int
   use dlg_base, only: dp, pi, dlg_ok, dlg_bad_amplitudes
   use dlg_components, only: components
   use dlg_design_checks, only: target_in_sigmas, check_clumps, check_steep_sea, check_steep_wave, &
                                check_regular_wave
   use dlg_dispersion, only: dlg_wave_number, dlg_encounter_frequency
   use dlg_frequencies, only: grid_request, choose_components, extend
   use dlg_grids, only: bands, count_below
   use dlg_models, only: sea_model, rao_model, any_rao
   use dlg_reports, only: report, refuse, pass_on, failed
   use dlg_response_spectra, only: response_spectrum, make_spectra, moment
   implicit none(type, external)
   private
   public :: dlg_request, design, prepare_design, water_depth

   integer, parameter, public :: joint = 1, subplex = 2, raw = 3, slepian = 4, joint_raw = 5, &
                                 crrw = 6, mler = 7, regular = 8

   !> As in include/dlg.h: 0 is an option that is not given.
   type, bind(c) :: dlg_request
      real(c_double) :: exposure, risk, tev, level, duration, depth, omega
      integer(c_int) :: side, method, components
   end type dlg_request

   type :: design
      type(components) :: waves
      real(dp), allocatable :: k(:), omega_e(:)
      !> The amplitudes of the response, and of the mean wave at the event.
      real(dp), allocatable :: response(:), mean_wave(:)
      real(dp) :: sigma = 0, tev = 0
   end type design

contains

   pure real(dp) function water_depth(depth)
      real(dp), intent(in) :: depth

      water_depth = merge(min(depth, 1.0e30_dp), 1.0e30_dp, depth > 0)
   end function water_depth

   !> The request must have been checked. The components also resolve any RAOs after the first.
   recursive subroutine prepare_design(sea, raos, asked, made, said, omega, reach, clumped_tev)
      class(sea_model), intent(inout) :: sea
      type(any_rao), intent(in) :: raos(:)
      type(dlg_request), intent(in) :: asked
      type(design), intent(out) :: made
      type(report), intent(inout) :: said
      !> The components' frequencies.
      real(dp), intent(in), optional :: omega(:)
      !> The encounter frequency that the components must reach for a nonlinear system.
      real(dp), intent(in), optional :: reach
      !> The exposure's target, with groups of crests allowed for.
      real(dp), intent(in), optional :: clumped_tev
      type(response_spectrum) :: spectra(size(raos))
      type(grid_request) :: grid
      real(dp) :: moments(0:2), depth
      logical :: steep
      integer :: j

      depth = water_depth(asked%depth)
      call make_spectra(sea, raos, depth, asked%exposure > 0, spectra, said)
      if (failed(said)) return
      moments = [(moment(spectra(1), j), j=0, 2)]
      call aim(asked, moments(0), moments(2), made, said, clumped_tev)
      if (failed(said)) return
      if (asked%exposure > 0 .and. .not. present(clumped_tev)) then
         call check_clumps(asked%exposure, moments, raos(1)%is%about, said)
      end if
      if (asked%method == regular) then
         call one_component(sea, raos(1)%is, spectra(1), asked, made, said)
      else
         grid = grid_request(count=asked%components, tev=made%tev, duration=asked%duration, &
                             depth=depth, event=.true., fixed=asked%method == joint)
         if (present(omega)) grid%omega = omega
         call choose_components(sea, raos, spectra, grid, made%waves, said)
         if (present(reach) .and. .not. failed(said)) call reach_out(sea, raos(1)%is, depth, &
                                                                     reach, made%waves, said)
      end if
      if (.not. failed(said)) call describe(made, raos(1)%is%speed, depth, said)
      if (failed(said)) return
      ! The components' own moments, so that the waves agree exactly with the figures beside them.
      if (asked%method /= regular) then
         call aim(asked, sum(made%response**2)/2, sum((made%response*made%omega_e)**2)/2, made, &
                  said, clumped_tev)
      end if
      made%mean_wave = made%waves%amplitude*made%response*(made%tev/(2*made%sigma))
      call check_steep_sea(sea%hs, sea%tp, depth, steep, said)
      if (asked%method == regular) then
         call check_regular_wave(made%k(1), 2*made%mean_wave(1), depth, said)
      else if (.not. steep) then
         call check_steep_wave(made%k, made%mean_wave, depth, said)
      end if
   end subroutine prepare_design

   pure subroutine aim(asked, m0, m2, made, said, clumped_tev)
      type(dlg_request), intent(in) :: asked
      real(dp), intent(in) :: m0, m2
      type(design), intent(inout) :: made
      type(report), intent(inout) :: said
      real(dp), intent(in), optional :: clumped_tev

      made%sigma = sqrt(m0)
      call target_in_sigmas(asked%exposure, asked%risk, asked%tev, asked%level, m0, m2, made%tev, &
                            said)
      if (present(clumped_tev)) made%tev = clumped_tev
   end subroutine aim

   pure subroutine describe(made, speed, depth, said)
      type(design), intent(inout) :: made
      real(dp), intent(in) :: speed, depth
      type(report), intent(inout) :: said
      integer :: status

      made%response = made%waves%amplitude*modulus(made%waves%transfer(:, 1))
      allocate (made%k, made%omega_e, mold=made%response)
      call dlg_wave_number(made%waves%omega, made%k, status, depth)
      if (status == dlg_ok) call dlg_encounter_frequency(made%waves%omega, made%k, &
                                                         made%waves%direction, speed, &
                                                         made%omega_e, status)
      call pass_on(said, status)
   end subroutine describe

   !> As abs, but in vectors. An RAO's values have been checked, so their squares fit.
   elemental real(dp) function modulus(z)
      complex(dp), intent(in) :: z

      modulus = sqrt(real(z)**2 + aimag(z)**2)
   end function modulus

   recursive subroutine reach_out(sea, rao, depth, reach, waves, said)
      class(sea_model), intent(in) :: sea
      class(rao_model), intent(in) :: rao
      real(dp), intent(in) :: depth, reach
      type(components), intent(inout) :: waves
      type(report), intent(inout) :: said

      call extend(waves, sea, rao%heading, rao%speed, depth, reach, said)
      deallocate (waves%transfer)
      allocate (waves%transfer(size(waves%omega), 1))
      if (.not. failed(said)) call rao%values(waves%omega, waves%direction, waves%transfer, said)
   end subroutine reach_out

   !> For the equivalent design wave: the one component that would give the response its sigma.
   recursive subroutine one_component(sea, rao, spectrum, asked, made, said)
      class(sea_model), intent(in) :: sea
      class(rao_model), intent(in) :: rao
      type(response_spectrum), intent(in) :: spectrum
      type(dlg_request), intent(in) :: asked
      type(design), intent(inout) :: made
      type(report), intent(inout) :: said
      real(dp), parameter :: periods = 10
      real(dp) :: omega
      complex(dp) :: h(1)

      omega = asked%omega
      if (omega < 0) omega = spectrum%omega(maxloc(spectrum%total, 1))
      if (asked%omega == 0) omega = peak_of(rao, spectrum, said)
      if (.not. failed(said)) call rao%values([omega], [rao%heading], h, said)
      if (failed(said)) return
      if (.not. abs(h(1)) > 1.0e-9_dp*made%sigma/sea%hs) then
         call refuse(said, dlg_bad_amplitudes, "the RAO of {name} is zero at {4g} rad/s on " &
                     //"heading {6g}; give another omega, or another heading", &
                     [omega, rao%heading], rao%about)
         return
      end if
      made%waves%omega = [omega]
      made%waves%amplitude = sqrt(2.0_dp)*made%sigma/abs(h)
      made%waves%direction = [rao%heading]
      made%waves%transfer = reshape(h, [1, 1])
      made%waves%duration = merge(asked%duration, periods*2*pi/omega, asked%duration > 0)
   end subroutine one_component

   !> Where the RAO is largest, within the middle 98 % of the response's variance.
   recursive real(dp) function peak_of(rao, spectrum, said) result(omega)
      class(rao_model), intent(in) :: rao
      type(response_spectrum), intent(in) :: spectrum
      type(report), intent(inout) :: said
      real(dp) :: area(size(spectrum%omega))
      complex(dp), allocatable :: h(:)
      integer :: a, b, j

      area = spectrum%total*bands(spectrum%omega)
      do j = 2, size(area)
         area(j) = area(j - 1) + area(j)
      end do
      a = count_below(area, 0.01_dp*area(size(area))) + 1
      b = count_below(area, 0.99_dp*area(size(area))) + 1
      allocate (h(a:b))
      call rao%values(spectrum%omega(a:b), spread(rao%heading, 1, size(h)), h, said)
      omega = 0
      if (failed(said)) return
      ! On a plateau, such as the elevation's, the sea chooses.
      j = maxloc(spectrum%total(a:b), 1, abs(h) >= (1 - 1.0e-9_dp)*maxval(abs(h)))
      omega = spectrum%omega(a + j - 1)
   end function peak_of

end module dlg_designs
