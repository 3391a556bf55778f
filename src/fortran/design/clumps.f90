!> How far the largest value falls when high crests come in groups, by Vanmarcke's (1975) formula.
!> Levels are in sigmas, and `width` is his bandwidth.
module dlg_clumps
   use dlg_base, only: dp, pi
   use dlg_grids, only: interpolated, trapezoid_weights
   implicit none(type, external)
   private
   public :: groups_per_upcrossing, moment_width, clumped_level, clumped_mean

   integer, parameter :: levels = 801

contains

   !> For an exposure of so many cycles.
   elemental real(dp) function groups_per_upcrossing(level, width, cycles) result(share)
      real(dp), intent(in) :: level, width, cycles
      real(dp) :: u, rayleigh, start

      u = min(max(level, 1.0e-12_dp), 1.0e12_dp)
      ! His empirical power of 1.2 on the width suits white noise, and is unsafe in waves.
      share = risen(sqrt(2*pi)*width*u)/risen(u*u/2)
      ! The exposure may also start within a group, which is all that counts for a pure tone.
      u = min(max(u, 1.0e-6_dp), 30.0_dp)
      rayleigh = exp(-u*u/2)
      start = 1 + rayleigh/2
      if (rayleigh > 1.0e-6_dp) start = -log(risen(u*u/2))/rayleigh
      share = min(share + start/cycles, 1.0_dp)
   end function groups_per_upcrossing

   !> 1 - exp(-x), with its digits where x is small.
   elemental real(dp) function risen(x)
      real(dp), intent(in) :: x

      risen = 2*tanh(x/2)/(1 + tanh(x/2))
   end function risen

   pure real(dp) function moment_width(m0, m1, m2)
      real(dp), intent(in) :: m0, m1, m2

      moment_width = sqrt(max(0.0_dp, 1 - (m1/m0)*(m1/m2)))
   end function moment_width

   !> Level j of a grid that reaches far past the largest value.
   elemental real(dp) function grid_level(cycles, j)
      real(dp), intent(in) :: cycles
      integer, intent(in) :: j

      grid_level = j/(levels - 1.0_dp)*sqrt(2*log(max(cycles, 1.0_dp)) + 50)
   end function grid_level

   elemental real(dp) function groups_above(cycles, width, u)
      real(dp), intent(in) :: cycles, width, u

      groups_above = cycles*exp(-u*u/2)*groups_per_upcrossing(u, width, cycles)
   end function groups_above

   !> The level that is exceeded with this probability.
   pure real(dp) function clumped_level(cycles, width, risk)
      real(dp), intent(in) :: cycles, width, risk
      real(dp) :: wanted, u(2)
      integer :: ends(2), middle

      wanted = 2*atanh(risk/(2 - risk))
      ends = [0, levels - 1]
      do while (ends(2) - ends(1) > 1)
         middle = sum(ends)/2
         u(1) = grid_level(cycles, middle)
         ends(merge(1, 2, groups_above(cycles, width, u(1)) >= wanted)) = middle
      end do
      u = grid_level(cycles, ends)
      clumped_level = interpolated(-log(groups_above(cycles, width, u)), u, -log(wanted))
   end function clumped_level

   pure real(dp) function clumped_mean(cycles, width)
      real(dp), intent(in) :: cycles, width
      real(dp) :: u(levels)
      integer :: j

      u = grid_level(cycles, [(j, j=0, levels - 1)])
      clumped_mean = sum(trapezoid_weights(u)*risen(groups_above(cycles, width, u)))
   end function clumped_mean

end module dlg_clumps
