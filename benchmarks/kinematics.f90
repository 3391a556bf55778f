!> Seconds for one call of dlg_kinematics, and for the loop that a host would write in its place.
program kinematics
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use dlg, only: dlg_wave, dlg_wave_number, dlg_make_wave, dlg_kinematics
   implicit none(type, external)

   integer, parameter :: n = 300, calls = 20000, repeats = 5
   real(dp), parameter :: depth = 50, x = 12, z = -3, rho_g = 1025*9.81_dp
   type(dlg_wave) :: wave
   real(dp) :: omega(n), k(n), a(n), phase(n), flow(n), head(n), found(5, 4), best(4), start, now
   integer :: i, way, repeat, status

   omega = [(0.3_dp + 0.006_dp*i, i=1, n)]
   a = 0.05_dp/omega
   phase = 99*omega**2
   call dlg_wave_number(omega, k, status, depth)
   call dlg_make_wave(omega, a, phase, wave, status, heading=0.0_dp, depth=depth)
   flow = a*omega/sinh(k*depth)
   head = a*rho_g/cosh(k*depth)
   best = huge(best)
   found = 0
   do repeat = 1, repeats
      do way = 1, 4
         call cpu_time(start)
         do i = 1, calls
            found(:, way) = found(:, way) + at_time(way, 0.01_dp*i)
         end do
         call cpu_time(now)
         best(way) = min(best(way), (now - start)/calls)
      end do
   end do
   if (any(abs(found(:, [1, 3]) - found(:, [2, 4])) > 1e-3_dp)) error stop "the two ways disagree"
   print *, best

contains

   !> Elevation, velocity and pressure. Ways 1 and 2 give the elevation alone.
   function at_time(way, t) result(s)
      integer, intent(in) :: way
      real(dp), intent(in) :: t
      real(dp) :: s(5), angle, c
      integer :: j

      s = 0
      select case (way)
      case (1)
         call dlg_kinematics(wave, x, 0.0_dp, z, t, status, s(1))
      case (2)
         s(1) = sum(a*cos(omega*t - k*x + phase))
      case (3)
         call dlg_kinematics(wave, x, 0.0_dp, z, t, status, s(1), s(2:4), s(5))
      case default
         do j = 1, n
            angle = omega(j)*t - k(j)*x + phase(j)
            c = cosh(k(j)*(z + depth))
            s = s + [a(j)*cos(angle), flow(j)*c*cos(angle), 0.0_dp, &
                     -flow(j)*sinh(k(j)*(z + depth))*sin(angle), head(j)*c*cos(angle)]
         end do
      end select
   end function at_time

end program kinematics
