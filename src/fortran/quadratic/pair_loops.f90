!> Hot loops of the double sums: the kernels of the elevation, and the products of pairs.
module dlg_pair_loops_plain
   use, intrinsic :: iso_fortran_env, only: dp => real64
   implicit none(type, external)
   private
   public :: pair_loop_set, pair_loops

   !> Columns of a table of waves. With R = omega^2 / g they are sqrt(R), its inverse, k^2 - R^2,
   !> and the parts of the wave number. A wave of no frequency has zeros.
   integer, parameter, public :: root = 1, inverse_root = 2, excess = 3, k_x = 4, k_y = 5, &
                                 columns = 5
   !> Diagonals summed together, waves summed together, and nodes that a pair is spread over.
   integer, parameter, public :: strip = 32, lanes = 8, taps = 8

   !> SEQUENCE makes the copies of this type one type, whichever module they come from.
   type :: pair_loop_set
      sequence
      procedure(bound_waves), pointer, nopass :: bound_waves => null()
      procedure(add_diagonals), pointer, nopass :: add_diagonals => null()
      procedure(spline_weights), pointer, nopass :: spline_weights => null()
      procedure(add_cells), pointer, nopass :: add_cells => null()
      procedure(to_polar), pointer, nopass :: to_polar => null()
   end type pair_loop_set

contains

   type(pair_loop_set) function pair_loops()
      pair_loops = pair_loop_set(bound_waves, add_diagonals, spline_weights, add_cells, to_polar)
   end function pair_loops

   !> Twice the kernel of Sharma and Dean (1981) for wave i with waves first, first + 1, ...: that
   !> of the sum for a sense of 1, and of the difference for -1. A depth of 0 means deep water.
   pure subroutine bound_waves(n, table, depth, sense, i, first, count, kernel)
      integer, intent(in) :: n, i, first, count
      real(dp), intent(in) :: table(n, columns), depth, sense
      real(dp), intent(out) :: kernel(count)
      real(dp) :: own(columns), same, x, e, y, r, q, b, above, below, inverse
      integer :: j, m

      own = table(i, :)
      ! Closer than this, two waves are one, and their difference is a change of the mean level.
      same = 1.0e-10_dp*sqrt(own(k_x)**2 + own(k_y)**2)
      !$omp simd private(j)
      do m = 1, count
         j = first + m - 1
         kernel(m) = sqrt((own(k_x) + sense*table(j, k_x))**2 + (own(k_y) + sense*table(j, k_y))**2)
      end do
      if (depth > 0) then
         same = same*tanh(same*depth)
         !$omp simd private(x, e, y)
         do m = 1, count
            x = min(kernel(m)*depth, 20.0_dp)
            e = exp(-2*x)
            ! tanh x. Near zero, 1 - e has lost its digits.
            y = x*x
            y = x*(1 + y*(-1/3.0_dp + y*(2/15.0_dp + y*(-17/315.0_dp + y*(62/2835.0_dp)))))
            kernel(m) = kernel(m)*merge(y, (1 - e)/(1 + e), x < 0.04_dp)
         end do
      end if
      same = merge(same, -1.0_dp, sense < 0)
      !$omp simd private(j, r, q, b, above, below, inverse, x)
      do m = 1, count
         j = first + m - 1
         r = table(j, root)
         q = own(root) + sense*r
         b = own(k_x)*table(j, k_x) + own(k_y)*table(j, k_y) - sense*(own(root)*r)**2
         above = q*(r*own(excess) + sense*own(root)*table(j, excess) + 2*q*b)
         inverse = own(inverse_root)*table(j, inverse_root)
         x = merge(0.5_dp, 0.0_dp, kernel(m) > same)*merge(1.0_dp, 0.0_dp, inverse > 0)
         below = q*q - kernel(m)
         ! Never 0 / 0, which would trip a host that traps it.
         below = sign(max(abs(below), 1.0e-100_dp), below)
         kernel(m) = x*((above/below - b)*inverse + own(root)**2 + r*r)
      end do
   end subroutine bound_waves

   !> total(m) = total(m) + the sum over rows r of weight(m, r) z(r) c(m + shift (r - 1)), where
   !> c starts at `first` in re and im. A complex number is a real and an imaginary column.
   pure subroutine add_diagonals(rows, weight, z_re, z_im, n, re, im, first, shift, total)
      integer, intent(in) :: rows, n, first, shift
      real(dp), intent(in) :: weight(strip, rows), z_re(rows), z_im(rows), re(n), im(n)
      real(dp), intent(inout) :: total(strip, 2)
      real(dp) :: a(lanes), b(lanes)
      integer :: m, r, j, l

      do m = 0, strip - 1, lanes
         a = total(m + 1:m + lanes, 1)
         b = total(m + 1:m + lanes, 2)
         do r = 1, rows
            j = first - 1 + m + shift*(r - 1)
            !$omp simd
            do l = 1, lanes
               a(l) = a(l) + weight(m + l, r)*(z_re(r)*re(j + l) - z_im(r)*im(j + l))
               b(l) = b(l) + weight(m + l, r)*(z_re(r)*im(j + l) + z_im(r)*re(j + l))
            end do
         end do
         total(m + 1:m + lanes, 1) = a
         total(m + 1:m + lanes, 2) = b
      end do
   end subroutine add_diagonals

   !> The polynomials of `spline`, whose last column is the highest power, at each offset.
   pure subroutine spline_weights(n, offset, spline, weight)
      integer, intent(in) :: n
      real(dp), intent(in) :: offset(n), spline(taps, taps)
      real(dp), intent(out) :: weight(taps, n)
      real(dp) :: u
      integer :: p, m

      do p = 1, n
         u = offset(p)
         !$omp simd
         do m = 1, taps
            weight(m, p) = spline(m, 1) + u*(spline(m, 2) + u*(spline(m, 3) + u*(spline(m, 4) &
                           + u*(spline(m, 5) + u*(spline(m, 6) + u*(spline(m, 7) &
                           + u*spline(m, 8)))))))
         end do
      end do
   end subroutine spline_weights

   !> Spread q c(j) c(i), with c(i) conjugated for a sense of -1, over each pair's nodes. The pairs
   !> are sorted, and those of cell m end at last(m) and reach the nodes from m on.
   pure subroutine add_cells(cells, last, pairs, ij, q, weight, sense, n, c, nodes)
      integer, intent(in) :: cells, last(0:cells), pairs, ij(2, pairs), n
      complex(dp), intent(in) :: q(pairs)
      real(dp), intent(in) :: weight(taps, pairs), sense, c(lanes, 2, n)
      real(dp), intent(inout) :: nodes(lanes, 2, cells + taps - 1)
      integer, parameter :: most = 64
      real(dp) :: term(lanes, 2, most), x, y, a(lanes), b(lanes), d(lanes), e(lanes)
      integer :: m, done, count, p, i, j, l, part, k

      do m = 1, cells
         do done = last(m - 1), last(m) - 1, most
            count = min(most, last(m) - done)
            do p = 1, count
               i = ij(1, done + p)
               j = ij(2, done + p)
               !$omp simd private(x, y)
               do l = 1, lanes
                  x = q(done + p)%re*c(l, 1, j) - q(done + p)%im*c(l, 2, j)
                  y = q(done + p)%re*c(l, 2, j) + q(done + p)%im*c(l, 1, j)
                  term(l, 1, p) = x*c(l, 1, i) - y*(sense*c(l, 2, i))
                  term(l, 2, p) = y*c(l, 1, i) + x*(sense*c(l, 2, i))
               end do
            end do
            do part = 1, 2
               do k = 0, taps - 1, 4
                  a = nodes(:, part, m + k)
                  b = nodes(:, part, m + k + 1)
                  d = nodes(:, part, m + k + 2)
                  e = nodes(:, part, m + k + 3)
                  do p = 1, count
                     !$omp simd
                     do l = 1, lanes
                        a(l) = a(l) + term(l, part, p)*weight(k + 1, done + p)
                        b(l) = b(l) + term(l, part, p)*weight(k + 2, done + p)
                        d(l) = d(l) + term(l, part, p)*weight(k + 3, done + p)
                        e(l) = e(l) + term(l, part, p)*weight(k + 4, done + p)
                     end do
                  end do
                  nodes(:, part, m + k) = a
                  nodes(:, part, m + k + 1) = b
                  nodes(:, part, m + k + 2) = d
                  nodes(:, part, m + k + 3) = e
               end do
            end do
         end do
      end do
   end subroutine add_cells

   !> Real and imaginary parts become amplitudes and phases.
   pure subroutine to_polar(n, re, im)
      integer, intent(in) :: n
      real(dp), intent(inout) :: re(n), im(n)
      real(dp) :: modulus
      integer :: i

      !$omp simd private(modulus)
      do i = 1, n
         modulus = sqrt(re(i)**2 + im(i)**2)
         ! The vector atan2 is slow, and raises flags, at exact zeros.
         im(i) = atan2(im(i) + 1.0e-200_dp, re(i) + 1.0e-200_dp)
         re(i) = modulus
      end do
   end subroutine to_polar

end module dlg_pair_loops_plain
