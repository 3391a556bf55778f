!> The tally of the unit tests, and the case that most of them use.
module checks
   use, intrinsic :: iso_fortran_env, only: dp => real64, int64
   use dlg, only: dlg_jonswap, dlg_wave_amplitudes
   implicit none(type, external)
   private
   public :: dp, int64, check, check_near, finish, case_7

   integer, parameter, public :: n = 101
   real(dp), parameter, public :: pi = acos(-1.0_dp), g = 9.81_dp
   real(dp), parameter, public :: nan = transfer(shiftl(4095_int64, 51), 1.0_dp)
   integer(int64), parameter, public :: seed = 20080401
   integer :: passed = 0, failed = 0

contains

   subroutine check(name, holds)
      character(len=*), intent(in) :: name
      logical, intent(in) :: holds

      passed = passed + merge(1, 0, holds)
      failed = failed + merge(0, 1, holds)
      if (.not. holds) print "(2a)", "FAILED: ", name
   end subroutine check

   subroutine check_near(name, found, expected, tolerance)
      character(len=*), intent(in) :: name
      real(dp), intent(in) :: found(:), expected(size(found)), tolerance

      call check(name, all(abs(found - expected) <= tolerance))
      if (any(abs(found - expected) > tolerance)) print *, maxval(abs(found - expected))
   end subroutine check_near

   subroutine finish()
      print "(i0, a, i0, a)", passed, " checks held, ", failed, " failed"
      if (failed > 0) error stop 1
   end subroutine finish

   !> The sea of Alford's case 7, and the RAO of a damped oscillator in it.
   subroutine case_7(omega, amplitude, rao)
      real(dp), intent(out) :: omega(n), amplitude(n)
      complex(dp), intent(out), optional :: rao(n)
      real(dp) :: density(n)
      integer :: j, status

      omega = [(0.451_dp + (4.005_dp - 0.451_dp)*j/(n - 1), j=0, n - 1)]
      call dlg_jonswap(omega, 0.88_dp, 8.106_dp, 1.0_dp, density, status)
      call dlg_wave_amplitudes(omega, density, amplitude, status)
      if (present(rao)) rao = 1/cmplx(1 - (omega/1.5_dp)**2, 0.6_dp*omega, dp)
   end subroutine case_7

end module checks
