!> The cost of a set of lambdas (Alford's Eq. 3.21), arranged so that Subplex can afford it.
!>
!> The q* rule is linear in exp(i u y), so its moments in y are tabulated once over lambda, and
!> each factor of the product is a short power series. A subspace moves five factors at most;
!> a tree of partial products holds the rest.
module dlg_fit_cost
   use dlg_base, only: dp, pi, dlg_ok, dlg_no_memory
   use dlg_dispatch, only: kernel_set, kernels
   use dlg_interrupts, only: interrupted
   use dlg_minimizer, only: dlg_objective, largest_subspace
   use dlg_modified_gaussian, only: qstar_rule, new_rule, rule_weights, least_lam, most_lam, &
                                    usual_ordinates
   use dlg_products_plain, only: least_terms
   use dlg_target, only: dlg_target_cf
   implicit none(type, external)
   private
   public :: phase_cost, set_up_cost, lam_for_mean

   !> The table is even in sqrt(lambda), which crowds it where the law changes fastest.
   integer, parameter :: columns = 128
   real(dp), parameter :: first_root = sqrt(least_lam)
   real(dp), parameter :: root_step = (sqrt(most_lam) - first_root)/(columns - 1)

   type, extends(dlg_objective) :: phase_cost
      type(kernel_set) :: hot
      real(dp), allocatable :: a(:), s(:), target(:, :), work(:, :)
      !> Power series coefficients, (terms, columns), and how many each component needs.
      real(dp), allocatable :: table(:, :)
      integer, allocatable :: terms(:)
      !> Node k is the product of nodes 2 k and 2 k + 1, and component j is node N - 1 + j.
      real(dp), allocatable :: tree(:, :, :)
      !> The components that the tree leaves out, and the subspace that they belong to.
      integer :: held = 0, held_count = 0, left_out(largest_subspace) = 0
   contains
      procedure :: evaluate
   end type phase_cost

contains

   !> `a` is in sigmas. `points` is odd, and spans |s| <= 4 pi / x_max.
   subroutine set_up_cost(self, a, tev, points, status)
      type(phase_cost), intent(out) :: self
      real(dp), intent(in) :: a(:), tev
      integer, intent(in) :: points
      integer, intent(out) :: status
      complex(dp), allocatable :: psi(:)
      real(dp) :: s_max
      integer :: half, n, k, failure

      ! psi(-s) is the conjugate of psi(s), so half of the points do. Padding at s = 0 adds nothing.
      half = points/2
      n = 4*((half + 3)/4)
      allocate (self%s(n), self%target(n, 2), self%work(n, 2), self%tree(n, 2, 2*size(a) - 1), &
                psi(n), stat=failure)
      status = merge(dlg_ok, dlg_no_memory, failure == 0)
      if (failure /= 0) return
      self%hot = kernels()
      self%a = a
      s_max = 4*pi/sum(a)
      self%s = [(merge(s_max*k/half, 0.0_dp, k <= half), k=1, n)]
      call dlg_target_cf(tev, self%s, psi, status)
      self%target(:, 1) = real(psi)
      self%target(:, 2) = aimag(psi)
      self%terms = terms_needed(a*s_max)
      call tabulate(self, maxval(self%terms))
   end subroutine set_up_cost

   !> Terms, in fours, that leave the series of exp(i u) within 1e-8.
   elemental integer function terms_needed(u) result(terms)
      real(dp), intent(in) :: u

      terms = least_terms
      do while (u**terms > 1.0e-8_dp*gamma(terms + 1.0_dp))
         terms = terms + 4
      end do
   end function terms_needed

   subroutine tabulate(self, terms)
      type(phase_cost), intent(inout) :: self
      integer, intent(in) :: terms
      type(qstar_rule) :: rule
      real(dp) :: weight(usual_ordinates), factor(terms)
      integer :: i, k

      rule = new_rule(usual_ordinates)
      factor = [((-1)**(k/2)/gamma(k + 1.0_dp), k=0, terms - 1)]
      allocate (self%table(terms, columns))
      do i = 1, columns
         call rule_weights(rule, self%hot, (first_root + (i - 1)*root_step)**2, weight)
         call self%hot%power_sums(usual_ordinates, rule%y, weight, terms, self%table(:, i))
         self%table(:, i) = self%table(:, i)*factor
      end do
   end subroutine tabulate

   !> The lambda at which E[cos e] is `mean`, or the nearer bound.
   elemental real(dp) function lam_for_mean(self, mean) result(lam)
      type(phase_cost), intent(in) :: self
      real(dp), intent(in) :: mean
      real(dp) :: past
      integer :: i

      i = min(max(count(self%table(2, :) > mean), 1), columns - 1)
      past = (self%table(2, i) - mean)/max(self%table(2, i) - self%table(2, i + 1), 1.0e-30_dp)
      lam = (first_root + (i - 1 + min(max(past, 0.0_dp), 1.0_dp))*root_step)**2
      lam = min(max(lam, least_lam), most_lam)
   end function lam_for_mean

   real(dp) function evaluate(self, x) result(cost)
      class(phase_cost), intent(inout) :: self
      real(dp), intent(in) :: x(:)
      integer :: i

      if (self%subspace == 0) then
         call grow_tree(self, x)
      else if (self%subspace /= self%held) then
         call change_subspace(self, x)
         self%abort = interrupted()
      end if
      call copy(size(self%work), self%tree(:, :, 1), self%work)
      do i = 1, self%held_count
         call apply_factor(self, self%left_out(i), x(self%left_out(i)))
      end do
      cost = 2*self%hot%distance(size(self%s), self%work, self%target)
   end function evaluate

   !> Multiply `work` by the factor of component j.
   subroutine apply_factor(self, j, lam)
      type(phase_cost), intent(inout) :: self
      integer, intent(in) :: j
      real(dp), intent(in) :: lam
      real(dp), parameter :: sixth = 1/6.0_dp
      real(dp) :: t, blend(4)
      integer :: i

      t = (sqrt(lam) - first_root)*(1/root_step)
      i = min(max(int(t), 1), columns - 3)
      t = t - i
      ! Lagrange's cubic through the columns at t = -1, 0, 1 and 2.
      blend(1) = -t*(t - 1)*(t - 2)*sixth
      blend(2) = (t + 1)*(t - 1)*(t - 2)/2
      blend(3) = -(t + 1)*t*(t - 2)/2
      blend(4) = (t + 1)*t*(t - 1)*sixth
      call self%hot%times_factor(size(self%s), self%s, self%a(j), self%terms(j), &
                                 size(self%table, 1), self%table(:, i:i + 3), blend, self%work)
   end subroutine apply_factor

   !> Set the leaf of component j to its factor, or to 1 without a lambda.
   subroutine set_leaf(self, j, lam)
      type(phase_cost), intent(inout) :: self
      integer, intent(in) :: j
      real(dp), intent(in), optional :: lam

      self%work(:, 1) = 1
      self%work(:, 2) = 0
      if (present(lam)) call apply_factor(self, j, lam)
      call copy(size(self%work), self%work, self%tree(:, :, size(self%a) - 1 + j))
   end subroutine set_leaf

   !> An assignment between components of one object would go element by element.
   pure subroutine copy(n, from, to)
      integer, intent(in) :: n
      real(dp), intent(in) :: from(n)
      real(dp), intent(out) :: to(n)

      to = from
   end subroutine copy

   subroutine join(self, node)
      type(phase_cost), intent(inout) :: self
      integer, intent(in) :: node

      call self%hot%multiply(size(self%s), self%tree(:, :, 2*node), self%tree(:, :, 2*node + 1), &
                             self%tree(:, :, node))
   end subroutine join

   subroutine grow_tree(self, x)
      type(phase_cost), intent(inout) :: self
      real(dp), intent(in) :: x(:)
      integer :: j

      do j = 1, size(x)
         call set_leaf(self, j, x(j))
      end do
      do j = size(x) - 1, 1, -1
         call join(self, j)
      end do
      self%held = 0
      self%held_count = 0
   end subroutine grow_tree

   !> Put the last subspace's factors back in the tree, and take the new one's out.
   subroutine change_subspace(self, x)
      type(phase_cost), intent(inout) :: self
      real(dp), intent(in) :: x(:)
      integer :: stale(2*largest_subspace), i, node

      stale = 0
      do i = 1, self%held_count
         call set_leaf(self, self%left_out(i), x(self%left_out(i)))
         stale(i) = (size(x) - 1 + self%left_out(i))/2
      end do
      self%held = self%subspace
      self%held_count = self%moving_count
      self%left_out = self%moving
      do i = 1, self%held_count
         call set_leaf(self, self%left_out(i))
         stale(largest_subspace + i) = (size(x) - 1 + self%left_out(i))/2
      end do
      ! Deepest first, so that paths which meet are joined once.
      do while (any(stale > 0))
         node = maxval(stale)
         call join(self, node)
         where (stale == node) stale = node/2
      end do
   end subroutine change_subspace

end module dlg_fit_cost
