!> The FORTRAN 77 routines that examples/fortran/legacy.f leaves out, against the module's.
! allow(C091, C121)
module external_tests
   use checks
   use dlg
   implicit none(type, external)
   private
   public :: test_externals

   external :: dlg_f77_message, dlg_f77_fit_phases, dlg_f77_sample_phases, dlg_f77_wave_phases
   external :: dlg_f77_target_cf, dlg_f77_phase_cf, dlg_f77_fitted_cf, dlg_f77_subplex
   external :: dlg_f77_make_wave, dlg_f77_elevation

contains

   subroutine test_externals()
      real(dp) :: omega(n), a(n), lam(n), mine(n), phase(n, 2), theirs(n, 2), cost, mean, std
      real(dp), parameter :: s(2) = [0.3_dp, 0.9_dp]
      complex(dp) :: rao(n), psi(2, 3), expected(2, 3)
      type(dlg_fit_report) :: report
      character(len=20) :: text
      integer :: status

      call dlg_f77_message(dlg_ok, text)
      call check("F77 message, padded", text == "success")
      call case_7(omega, a, rao)
      call dlg_f77_fit_phases(n, a, 4.0_dp, lam, cost, mean, std, status)
      call dlg_fit_phases(a, 4.0_dp, mine, status, report)
      call check("F77 fit", all([lam, cost, mean, std] == [mine, report%cost, report%mean, &
                                                           report%std]))
      call dlg_f77_sample_phases(n, a, 4.0_dp, dlg_method_subplex, lam, int(seed), 5, 2, theirs, &
                                 status)
      call dlg_f77_wave_phases(n, 2, rao, dlg_side_min, theirs, status)
      call dlg_sample_phases(a, 4.0_dp, seed, phase, status, lam=lam, first=5)
      call dlg_wave_phases(rao, phase, status, dlg_side_min)
      call check("F77 phases", all(theirs == phase))

      call dlg_f77_target_cf(4.0_dp, 2, s, psi(:, 1), status)
      call dlg_f77_phase_cf(0.5_dp, 2, s, psi(:, 2), status)
      call dlg_f77_fitted_cf(n, a, lam, 2, s, psi(:, 3), status)
      call dlg_target_cf(4.0_dp, s, expected(:, 1), status)
      call dlg_phase_cf(0.5_dp, s, expected(:, 2), status)
      call dlg_fitted_cf(a, lam, s, expected(:, 3), status)
      call check("F77 characteristic functions", all(psi == expected))
      call search()
      call one_wave()
   end subroutine test_externals

   subroutine bowl(m, x, centre, f, abort)
      integer, intent(in) :: m
      real(dp), intent(in) :: x(m), centre(m)
      real(dp), intent(out) :: f
      integer, intent(inout) :: abort

      f = sum((x - centre)**2)
      if (centre(1) < 0) abort = 1
   end subroutine bowl

   subroutine search()
      real(dp), parameter :: centre(3) = [1, 2, 7], lower(3) = -5, upper(3) = 5
      real(dp) :: x(3), f
      integer :: evaluations, status

      x = 0
      call dlg_f77_subplex(bowl, centre, 3, x, lower, upper, 0.0_dp, 0, f, evaluations, status)
      call check_near("F77 search", [x, f], [1, 2, 5, 4]*1.0_dp, 1e-5_dp)
      call dlg_f77_subplex(bowl, lower, 3, x, lower, upper, 0.0_dp, 0, f, evaluations, status)
      call check("F77 abort", status == dlg_aborted .and. evaluations == 1)
   end subroutine search

   subroutine one_wave()
      real(dp), parameter :: one(1) = 1, heading(1) = 90
      real(dp) :: wave(16), elevation
      integer :: status

      call dlg_f77_make_wave(1, one, one, one, 1, heading, 0.0_dp, 9.0e9_dp, g, 15, wave, status)
      call check("F77 wave with too little room", status == dlg_bad_size)
      call dlg_f77_make_wave(1, one, one, one, 1, heading, 0.0_dp, 9.0e9_dp, g, 16, wave, status)
      call dlg_f77_elevation(wave, 5.0_dp, 2*g, 3.0_dp, elevation, status)
      call check_near("F77 elevation", [elevation], [cos(2.0_dp)], 1e-12_dp)
   end subroutine one_wave

end module external_tests
