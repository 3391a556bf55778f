!> The pairs of a double sum, and the weight of each: from matrices, or the kernels of the
!> elevation, which are computed as they are needed and so take no memory.
module dlg_pairs
   use dlg_base, only: dp, pi, gravity, team_size, dlg_ok, dlg_bad_size, dlg_bad_value
   use dlg_dispatch, only: cpu_level, avx2, avx512
   use dlg_dispersion, only: dlg_wave_number
   use dlg_moments, only: is_moderate
   use dlg_pair_loops_plain, only: pair_loop_set, pair_loops, root, inverse_root, excess, k_x, &
                                   k_y, decay, columns
   use dlg_pair_loops_avx2, only: pair_loops_2 => pair_loops
   use dlg_pair_loops_avx512, only: pair_loops_5 => pair_loops
   use dlg_sorting, only: falling_order
   implicit none(type, external)
   private
   public :: pair_table, start_pairs, tabulate_waves, has_part, pair_row, dlg_elevation_kernels

   integer, parameter, public :: sum_part = 1, difference_part = -1

   !> Components are counted in the order of their encounter frequencies.
   type :: pair_table
      type(pair_loop_set) :: hot
      real(dp), allocatable :: omega_e(:)
      !> The caller's number of each component.
      integer, allocatable :: order(:)
      !> For the elevation: the columns that `bound_waves` reads, and the depth, or 0 if it is deep.
      real(dp), allocatable :: waves(:, :)
      real(dp) :: depth = 0
      logical :: aligned = .false.
      !> Else either or both of these, in C's order: q(j, i) is the weight of c(i) with c(j).
      complex(dp), pointer, contiguous :: q_sum(:, :) => null(), q_difference(:, :) => null()
   end type pair_table

contains

   subroutine start_pairs(omega_e, pairs)
      real(dp), intent(in) :: omega_e(:)
      type(pair_table), intent(out) :: pairs

      select case (cpu_level())
      case (avx512)
         pairs%hot = pair_loops_5()
      case (avx2)
         pairs%hot = pair_loops_2()
      case default
         pairs%hot = pair_loops()
      end select
      pairs%order = falling_order(-omega_e)
      pairs%omega_e = omega_e(pairs%order)
   end subroutine start_pairs

   !> Make the weights those of the elevation. The arrays are in the caller's order.
   pure subroutine tabulate_waves(omega, k, direction, depth, pairs)
      real(dp), intent(in) :: omega(:), k(:), direction(:), depth
      type(pair_table), intent(inout) :: pairs
      ! A period of two months. The kernels in finite depth grow as 1 / omega.
      real(dp), parameter :: least_omega = 1.0e-6_dp
      real(dp) :: r, angle
      integer :: i, j

      allocate (pairs%waves(size(omega), columns), source=0.0_dp)
      pairs%depth = merge(depth, 0.0_dp, depth < 1.0e20_dp)
      ! Past k depth = 300 the decay would underflow.
      pairs%aligned = all(direction == direction(1)) .and. maxval(k) < 300/depth
      do i = 1, size(omega)
         j = pairs%order(i)
         if (pairs%aligned) pairs%waves(i, decay) = exp(-2*k(j)*depth)
         if (omega(j) < least_omega) cycle
         r = omega(j)**2/gravity
         angle = modulo(direction(j) - direction(1), 360.0_dp)*pi/180
         pairs%waves(i, root) = sqrt(r)
         pairs%waves(i, inverse_root) = 1/sqrt(r)
         pairs%waves(i, excess) = (k(j) - r)*(k(j) + r)
         pairs%waves(i, k_x) = k(j)*cos(angle)
         pairs%waves(i, k_y) = k(j)*sin(angle)
      end do
   end subroutine tabulate_waves

   pure logical function has_part(pairs, part)
      type(pair_table), intent(in) :: pairs
      integer, intent(in) :: part

      has_part = allocated(pairs%waves)
      if (part == sum_part .and. associated(pairs%q_sum)) has_part = .true.
      if (part == difference_part .and. associated(pairs%q_difference)) has_part = .true.
   end function has_part

   !> The weights of c(j) c(i), or of c(j) conj(c(i)), for j from `first` on, which is i or more.
   !> Each stands for both orders of its pair. Those of the elevation leave `im` as it is.
   pure subroutine pair_row(pairs, part, i, first, count, re, im)
      type(pair_table), intent(in) :: pairs
      integer, intent(in) :: part, i, first, count
      real(dp), intent(out) :: re(count)
      real(dp), intent(inout) :: im(count)
      complex(dp) :: q
      integer :: a, b, m

      if (allocated(pairs%waves)) then
         call pairs%hot%bound_waves(size(pairs%order), pairs%waves, pairs%depth, pairs%aligned, &
                                    real(part, dp), i, first, count, re)
         if (first == i) re(1) = re(1)/2
         return
      end if
      a = pairs%order(i)
      do m = 1, count
         b = pairs%order(first + m - 1)
         if (part == sum_part) then
            q = pairs%q_sum(a, b) + pairs%q_sum(b, a)
         else
            q = pairs%q_difference(a, b) + conjg(pairs%q_difference(b, a))
         end if
         if (a == b) q = q/2
         re(m) = q%re
         im(m) = q%im
      end do
   end subroutine pair_row

   !> K+ and K- in 1/m, for sums over all ordered pairs. K- of a wave with itself is left at zero.
   subroutine dlg_elevation_kernels(omega, direction, depth, k_sum, k_difference, status, threads)
      real(dp), intent(in) :: omega(:), direction(:), depth
      real(dp), intent(out), contiguous :: k_sum(:, :), k_difference(:, :)
      integer, intent(out) :: status
      integer, intent(in), optional :: threads
      type(pair_table) :: pairs
      real(dp), allocatable :: k(:)
      integer :: n, i

      n = size(omega)
      status = dlg_bad_size
      if (n < 1 .or. any([size(direction), shape(k_sum), shape(k_difference)] /= n)) return
      status = dlg_bad_value
      if (.not. all(is_moderate([omega, direction]))) return
      if (any(omega < 0)) return
      allocate (k(n))
      call dlg_wave_number(omega, k, status, depth)
      if (status /= dlg_ok) return
      call start_pairs([(0.0_dp, i=1, n)], pairs)
      call tabulate_waves(omega, k, direction, depth, pairs)
      !$omp parallel num_threads(team_size(4.0_dp*n*n, threads))
      !$omp do schedule(dynamic, 16)
      do i = 1, n
         call pairs%hot%bound_waves(n, pairs%waves, pairs%depth, pairs%aligned, 1.0_dp, i, 1, i, &
                                    k_sum(:, i))
         call pairs%hot%bound_waves(n, pairs%waves, pairs%depth, pairs%aligned, -1.0_dp, i, 1, i, &
                                    k_difference(:, i))
         k_sum(:i, i) = k_sum(:i, i)/2
         k_difference(:i, i) = k_difference(:i, i)/2
      end do
      !$omp do schedule(dynamic, 16)
      do i = 1, n - 1
         k_sum(i + 1:, i) = k_sum(i, i + 1:)
         k_difference(i + 1:, i) = k_difference(i, i + 1:)
      end do
      !$omp end parallel
   end subroutine dlg_elevation_kernels

end module dlg_pairs
