!> Hot loops of the double sums: the kernels of the elevation, and the products of pairs.
module dlg_pair_loops_plain
   use, intrinsic :: iso_fortran_env, only: dp => real64
   implicit none(type, external)
   private
   public :: pair_loop_set, pair_loops

   !> Columns of a table of waves. With R = omega^2 / g they are sqrt(R), its inverse, k^2 - R^2,
   !> the parts of the wave number, and exp(-2 k depth). With no frequency the first five are zero.
   integer, parameter, public :: root = 1, inverse_root = 2, excess = 3, k_x = 4, k_y = 5, &
                                 decay = 6, columns = 6
   !> Diagonals summed together, waves summed together, and nodes that a pair is spread over.
   integer, parameter, public :: strip = 32, lanes = 8, taps = 8

   !> SEQUENCE makes the copies of this type one type, whichever module they come from.
   type :: pair_loop_set
      sequence
      procedure(bound_waves), pointer, nopass :: bound_waves => null()
      procedure(add_diagonals), pointer, nopass :: add_diagonals => null()
      procedure(spline_weights), pointer, nopass :: spline_weights => null()
      procedure(add_cells), pointer, nopass :: add_cells => null()
   end type pair_loop_set

contains

   type(pair_loop_set) function pair_loops()
      pair_loops = pair_loop_set(bound_waves, add_diagonals, spline_weights, add_cells)
   end function pair_loops

   !> Twice the kernel of Sharma and Dean (1981) for wave i with waves first, first + 1, ...: that
   !> of the sum for a sense of 1, and of the difference for -1. A depth of 0 means deep water.
   !> Waves that are `aligned` run along x, and have a `decay`, which spares an exponential.
   pure subroutine bound_waves(n, table, depth, aligned, sense, i, first, count, kernel)
      integer, intent(in) :: n, i, first, count
      real(dp), intent(in) :: table(n, columns), depth, sense
      logical, intent(in) :: aligned
      real(dp), intent(out) :: kernel(count)
      real(dp) :: own(columns), same, x, e, y
      integer :: j, m

      own = table(i, :)
      ! Closer than this, two waves are one, and their difference is a change of the mean level.
      same = merge(1.0e-10_dp*(abs(own(k_x)) + abs(own(k_y))), -1.0_dp, sense < 0)
      if (aligned) then
         e = merge(own(decay), 1/own(decay), sense < 0)
         !$omp simd private(j, x)
         do m = 1, count
            j = first + m - 1
            x = table(j, k_x) + sense*own(k_x)
            kernel(m) = pair_kernel(own, table(j, root), table(j, inverse_root), table(j, excess), &
                                    own(k_x)*table(j, k_x), sense, x*(e - table(j, decay)), &
                                    e + table(j, decay), abs(x) - same)
         end do
         return
      end if
      !$omp simd private(j)
      do m = 1, count
         j = first + m - 1
         kernel(m) = sqrt((own(k_x) + sense*table(j, k_x))**2 + (own(k_y) + sense*table(j, k_y))**2)
      end do
      if (depth > 0) then
         same = same*min(1.0_dp, abs(same)*depth)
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
      !$omp simd private(j)
      do m = 1, count
         j = first + m - 1
         kernel(m) = pair_kernel(own, table(j, root), table(j, inverse_root), table(j, excess), &
                                 own(k_x)*table(j, k_x) + own(k_y)*table(j, k_y), sense, &
                                 kernel(m), 1.0_dp, kernel(m) - same)
      end do
   end subroutine bound_waves

   !> `dot` is the product of the wave numbers, and K tanh(K depth) of their sum or difference is
   !> free / per. The kernel is zero unless the waves are `apart`, and both have a frequency.
   pure real(dp) function pair_kernel(own, r, inverse_r, other_excess, dot, sense, free, per, apart)
      real(dp), intent(in) :: own(columns)
      real(dp), value :: r, inverse_r, other_excess, dot, sense, free, per, apart
      real(dp) :: q, b, above, inverse, live

      q = own(root) + sense*r
      b = dot - sense*(own(root)*r)**2
      above = q*(r*own(excess) + sense*own(root)*other_excess + 2*q*b)
      inverse = own(inverse_root)*inverse_r
      ! A factor, since 0 / 0 in a lane that is not used would still trip a host that traps it.
      live = merge(1.0_dp, 0.0_dp, min(apart, inverse) > 0)
      pair_kernel = live/2*((above*per/(live*(q*q*per - free) + (1 - live)) - b)*inverse &
                            + own(root)**2 + r*r)
   end function pair_kernel

   !> total(m) = total(m) + the sum over rows r of weight(m, r) z(r) c(m + shift (r - 1)), where
   !> c starts at `first` in re and im. A complex number is a real and an imaginary column.
   pure subroutine add_diagonals(rows, weight, z_re, z_im, n, re, im, first, shift, total)
      integer, intent(in) :: rows, n, first, shift
      real(dp), intent(in) :: weight(strip, rows), z_re(rows), z_im(rows), re(n), im(n)
      real(dp), intent(inout) :: total(strip, 2)
      real(dp) :: a(lanes), b(lanes), c(lanes), d(lanes), x, y
      integer :: m, r, j, l

      do m = 0, strip - 1, lanes
         a = 0
         b = 0
         c = 0
         d = 0
         do r = 1, rows
            j = first - 1 + m + shift*(r - 1)
            !$omp simd private(x, y)
            do l = 1, lanes
               x = weight(m + l, r)*re(j + l)
               y = weight(m + l, r)*im(j + l)
               a(l) = a(l) + z_re(r)*x
               b(l) = b(l) + z_re(r)*y
               c(l) = c(l) + z_im(r)*x
               d(l) = d(l) + z_im(r)*y
            end do
         end do
         total(m + 1:m + lanes, 1) = total(m + 1:m + lanes, 1) + (a - d)
         total(m + 1:m + lanes, 2) = total(m + 1:m + lanes, 2) + (b + c)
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

end module dlg_pair_loops_plain
