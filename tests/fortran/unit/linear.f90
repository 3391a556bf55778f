! allow(C121)
module linear_tests
   use checks
   use dlg
   implicit none(type, external)
   private
   public :: test_linear

contains

   subroutine test_linear()
      call spectrum()
      call dispersion()
      call series()
      call check("message", dlg_message(dlg_ok) == "success")
      call check("unknown message", dlg_message(-5) == "unknown status")
   end subroutine test_linear

   subroutine spectrum()
      real(dp) :: omega(4000), density(4000), amplitude(4000), m0, m2, peak
      integer :: j, status

      omega = [(0.01_dp*j, j=1, size(omega))]
      peak = 2*pi/9
      call dlg_jonswap(omega(30:), 3.0_dp, 9.0_dp, 1.0_dp, density(30:), status)
      call check_near("Bretschneider", density(30:), &
                      5*9/16.0_dp*peak**4/omega(30:)**5*exp(-1.25_dp*(peak/omega(30:))**4), &
                      1e-12_dp)
      call dlg_jonswap(omega, 3.0_dp, 9.0_dp, 3.3_dp, density, status)
      call dlg_wave_amplitudes(omega, density, amplitude, status)
      call dlg_response_moments(omega, amplitude, m0, m2, status)
      call check_near("Hs", [4*sqrt(m0)], [3.0_dp], 1e-4_dp)
      call check_near("Tz / Tp of JONSWAP", [peak*sqrt(m0/m2)], [0.777_dp], 1e-3_dp)
      call dlg_wave_amplitudes([1, 2, 4]*1.0_dp, [2, 3, 1]*1.0_dp, amplitude(:3), status)
      call check_near("uneven steps", amplitude(:3), [2, 3, 2]*1.0_dp, 1e-15_dp)

      call dlg_jonswap(omega, nan, 9.0_dp, 1.0_dp, density, status)
      call check("NaN Hs", status == dlg_bad_value)
      call dlg_jonswap(omega, 3.0_dp, 9.0_dp, 1.0_dp, density(2:), status)
      call check("short density", status == dlg_bad_size)
      call dlg_wave_amplitudes(omega(5:1:-1), density(:5), amplitude(:5), status)
      call check("falling frequencies", status == dlg_bad_value)
      call dlg_wave_amplitudes(omega(:1), density(:1), amplitude(:1), status)
      call check("one frequency", status == dlg_bad_size)
   end subroutine spectrum

   subroutine dispersion()
      real(dp), parameter :: omega(4) = [0.05_dp, 0.5_dp, 1.5_dp, 9.0_dp]
      real(dp) :: k(4), omega_e(4)
      integer :: status

      call dlg_wave_number(omega, k, status, depth=15.0_dp)
      call check_near("finite depth", g*k*tanh(15*k), omega**2, 1e-12_dp)
      call dlg_wave_number(omega, k, status)
      call check_near("deep water", g*k, omega**2, 1e-12_dp)
      call dlg_encounter_frequency(omega, k, 180.0_dp, 8.0_dp, omega_e, status)
      call check_near("head seas", omega_e, omega + 8*k, 1e-12_dp)
      call dlg_encounter_frequency(omega, k, [180, 90, 0, 60]*1.0_dp, 8.0_dp, omega_e, status)
      call check_near("each its own heading", omega_e, omega + k*[8, 0, -8, -4], 1e-12_dp)
      call dlg_encounter_frequency(omega, k, [180, 90]*1.0_dp, 8.0_dp, omega_e, status)
      call check("two headings for four", status == dlg_bad_size)
      call dlg_wave_number(omega, k, status, depth=0.0_dp)
      call check("no depth", status == dlg_bad_value)
      call dlg_wave_number(omega, k, status, depth=nan)
      call check("NaN depth", status == dlg_bad_value)
   end subroutine dispersion

   subroutine series()
      real(dp) :: omega(n), amplitude(n), phase(n, 3), t(300), found(300, 3), plain(300, 3)
      complex(dp) :: rao(n)
      integer :: i, j, status

      call case_7(omega, amplitude, rao)
      phase = reshape([(sin(1.0_dp*j**2)*pi, j=1, 3*n)], shape(phase))
      t = [(0.25_dp*i - 40, i=1, size(t))]
      do concurrent(i=1:size(t), j=1:3)
         plain(i, j) = sum(amplitude*real(rao*exp(cmplx(0, omega*t(i) + phase(:, j), dp))))
      end do
      call dlg_series(omega, amplitude, phase, t, found, status, rao)
      call check_near("even steps", [found], [plain], 1e-10_dp)
      call dlg_series(omega, spread(amplitude, 2, 3), phase, t([1, 2, 50]), found(1:5:2, :), &
                      status, rao)
      call check_near("uneven steps, into a section", [found(1:5:2, :)], [plain([1, 2, 50], :)], &
                      1e-12_dp)
      call dlg_series(omega, amplitude, phase, t, found(:, :2), status)
      call check("series of the wrong shape", status == dlg_bad_size)
      call dlg_series(omega, amplitude, phase, t, found, status, rao(2:))
      call check("short transfer function", status == dlg_bad_size)
   end subroutine series

end module linear_tests
