! allow(C121)
module phase_tests
   use checks
   use dlg
   implicit none(type, external)
   private
   public :: test_phases

contains

   subroutine test_phases()
      real(dp) :: omega(n), a(n), lam(n)
      complex(dp) :: rao(n)

      call case_7(omega, a, rao)
      a = a/sqrt(sum(a**2)/2)
      call target()
      call one_phase()
      call fit(a, lam)
      call samplers(a, lam)
      call other_samplers(omega, a)
      call wave_phases(a, rao)
   end subroutine test_phases

   subroutine target()
      real(dp) :: tev, mean, std, density(1), cdf(1)
      complex(dp) :: psi(2)
      integer :: status

      call dlg_tev_from_exposure(2000*pi, 4.0_dp, 4.0_dp, tev, status)
      call check_near("1,000 cycles", [tev], [sqrt(2*log(1000.0_dp))], 1e-12_dp)
      call dlg_tev_from_exposure(2000*pi, 4.0_dp, 4.0_dp, tev, status, risk=0.01_dp)
      call check_near("risk", [exp(-1000*exp(-tev**2/2))], [0.99_dp], 1e-12_dp)
      call dlg_tev_from_exposure(2000*pi, 4.0_dp, 4.0_dp, tev, status, risk=0.0_dp)
      call check("no risk", status == dlg_bad_value)
      call dlg_tev_from_exposure(3.0_dp, 4.0_dp, 4.0_dp, tev, status)
      call check("hours for seconds", status == dlg_short_exposure)

      call dlg_target_moments(5.0_dp, mean, std, status)
      call check_near("target's moments", [mean, std], [5.1050_dp, 0.2374_dp], 1e-4_dp)
      call dlg_target_law(5.0_dp, [5.0_dp], density, status, cdf)
      call check_near("target at the TEV", cdf, [exp(-1.0_dp)], 1e-6_dp)
      call dlg_target_cf(5.0_dp, [0.0_dp, 1e-3_dp], psi, status)
      call check_near("target's transform", [abs(psi(1)), aimag(log(psi(2)))*1e3_dp], &
                      [1.0_dp, mean], 1e-6_dp)
      call dlg_target_cf(nan, [0.0_dp, 1.0_dp], psi, status)
      call check("NaN TEV", status == dlg_bad_tev)
   end subroutine target

   subroutine one_phase()
      real(dp) :: e(1000), density(1000)
      complex(dp) :: psi(1), exact
      integer :: i, status

      e = [(2*pi*(i - 0.5_dp)/1000 - pi, i=1, 1000)]
      call dlg_phase_density(2.0_dp, e, density, status)
      call check_near("phase density's area", [sum(density)*2*pi/1000], [1.0_dp], 1e-6_dp)
      exact = sum(density*exp(cmplx(0, 0.7_dp*cos(e), dp)))*2*pi/1000
      call dlg_phase_cf(2.0_dp, [0.7_dp], psi, status)
      call check("q* rule", abs(psi(1) - exact) < 1.3e-4_dp)
      call dlg_phase_cf(2.0_dp, [0.7_dp], psi, status, ordinates=10001)
      call check("finer q* rule", abs(psi(1) - exact) < 1.1e-5_dp)
   end subroutine one_phase

   subroutine fit(a, lam)
      real(dp), intent(in) :: a(n)
      real(dp), intent(out) :: lam(n)
      type(dlg_fit_report) :: report
      real(dp) :: s(101), spare(n)
      complex(dp) :: fitted(101), wanted(101)
      integer :: k, status

      call dlg_fit_phases(a, 5.0_dp, lam, status, report)
      call check("fit", status == dlg_ok .and. report%std < 0.74_dp)
      call check_near("fitted mean", [report%mean], [5.105_dp], 0.02_dp)
      s = [(4*pi/sum(a)*k/50, k=-50, 50)]
      call dlg_fitted_cf(a, lam, s, fitted, status)
      call dlg_target_cf(5.0_dp, s, wanted, status)
      call check_near("cost", [report%cost], [sum(abs(fitted - wanted))], 1e-3_dp)
      call dlg_fit_phases(a*(1 + 1e-15_dp*sin(99*a)), 5 - 1e-15_dp, spare, status)
      call check("rounding does not change the fit", all(spare == lam))
      call dlg_fit_phases(a, 5.0_dp, spare, status, report, start=lam, max_evaluations=20)
      call check("fit's budget", status == dlg_budget_spent .and. report%evaluations == 20)
      call dlg_fit_phases(a, 12.0_dp, spare, status)
      call check("fit beyond x_max", status == dlg_beyond_x_max)
      call dlg_fit_phases(0*a, 5.0_dp, spare, status)
      call check("fit of nothing", status == dlg_bad_amplitudes)
      call dlg_fit_phases(a, 5.0_dp, spare, status, tolerance=nan)
      call check("NaN tolerance", status == dlg_bad_value)
   end subroutine fit

   !> The mean and the standard deviation of X.
   pure function moments(a, phase)
      real(dp), intent(in) :: a(:), phase(:, :)
      real(dp) :: moments(2), x(size(phase, 2))

      x = matmul(a, cos(phase))
      moments(1) = sum(x)/size(x)
      moments(2) = sqrt(sum((x - moments(1))**2)/size(x))
   end function moments

   subroutine samplers(a, lam)
      real(dp), intent(in) :: a(n), lam(n)
      real(dp), allocatable :: phase(:, :)
      real(dp) :: one(n, 1), raw(2), cut
      integer :: status

      allocate (phase(n, 600))
      call dlg_sample_phases(a, 5.0_dp, seed, phase, status, cut=cut)
      call check_near("joint law", moments(a, phase), [5.105_dp, 0.2374_dp], 0.04_dp)
      call check("cut", cut >= 0 .and. cut < 1e-4_dp)
      call dlg_sample_phases(a, 5.0_dp, seed, one, status, first=417, threads=1)
      call check("realization 417 alone", all(one(:, 1) == phase(:, 417)))
      call dlg_sample_phases(a, 5.0_dp, seed, phase, status, lam=lam)
      call check_near("subplex", moments(a, phase), [5.105_dp, 0.2374_dp], 0.04_dp)
      call check("lam chooses subplex", all(one(:, 1) /= phase(:, 417)))
      call dlg_sample_phases(a, 5.0_dp, seed, phase, status, dlg_method_raw, lam)
      raw = moments(a, phase)
      call check("raw", abs(raw(1) - 5.105_dp) < 0.08_dp .and. raw(2) > 0.35_dp)
      call dlg_sample_phases(a, 5.0_dp, seed, phase, status, dlg_method_raw, 0*lam + 0.001_dp)
      call check_near("locked phases", moments(a, phase), [sum(a), 0.0_dp], 1e-4_dp)

      call dlg_sample_phases(a, 5.0_dp, seed, one, status, first=0)
      call check("realization 0", status == dlg_bad_value)
      call dlg_sample_phases(a, 5.0_dp, seed, one, status, method=9)
      call check("no such method", status == dlg_bad_value)
      call dlg_sample_phases(a(2:), 5.0_dp, seed, one, status)
      call check("phases of the wrong shape", status == dlg_bad_size)
      call dlg_sample_phases(a(:0), 5.0_dp, seed, one(:0, :), status)
      call check("no components", status == dlg_bad_size)
      call dlg_sample_phases(a, 9.4_dp, seed, one, status)
      call check("sampler near x_max", status == dlg_beyond_x_max)
   end subroutine samplers

   subroutine other_samplers(omega, a)
      real(dp), intent(in) :: omega(n), a(n)
      real(dp) :: gain(n, 50), phase(n, 50), x(2)
      integer :: status

      call dlg_draw_slepian(a, omega, 4.0_dp, seed, gain, phase, status, fixed_height=.true.)
      call check_near("crest's height", matmul(a, gain*cos(phase)), spread(4.0_dp, 1, 50), 1e-9_dp)
      call check_near("crest's slope", matmul(a*omega, gain*sin(phase)), 0*gain(1, :), 1e-9_dp)
      call dlg_largest_of(a, 740, seed, phase, status)
      x = moments(a, phase)
      call check_near("largest of 740, as Alford found", x(:1), [3.09_dp], 0.17_dp)
   end subroutine other_samplers

   subroutine wave_phases(a, rao)
      real(dp), intent(in) :: a(n)
      complex(dp), intent(in) :: rao(n)
      real(dp) :: response(n, 2), wave(n, 2)
      integer :: status, side

      call dlg_sample_phases(a, 4.0_dp, seed, response, status)
      do side = dlg_side_min, dlg_side_max, 2
         wave = response + 20*pi
         call dlg_wave_phases(rao, wave, status, side)
         call check("wave phases lie within pi", status == dlg_ok .and. all(abs(wave) <= pi))
         call check_near("the RAO turns them back", &
                         abs(rao/abs(rao)*exp(cmplx(0, wave(:, 2) - response(:, 2), dp)) - side), &
                         0*a, 1e-12_dp)
      end do
      call dlg_wave_phases(rao, wave, status, side=0)
      call check("no such side", status == dlg_bad_value)
   end subroutine wave_phases

end module phase_tests
