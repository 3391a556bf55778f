!> The direct simulation of Alford's chapter 2, against which the phase laws are judged.
module dlg_brute_force
   use dlg_base, only: dp, int32, int64, pi, is_finite, team_size, dlg_ok, dlg_bad_size, &
                       dlg_bad_value, dlg_aborted
   use dlg_dispatch, only: kernel_set, kernels
   use dlg_interrupts, only: interrupted
   use dlg_minimizer, only: dlg_objective, dlg_subplex
   use dlg_modified_gaussian, only: phase_cdf, least_lam, most_lam
   use dlg_streams, only: new_stream, stream_words, set_up_draw
   use dlg_target, only: in_sigmas
   implicit none(type, external)
   private
   public :: dlg_largest_of, dlg_phase_histograms, dlg_fit_histogram, dlg_divergence

   type, extends(dlg_objective) :: histogram_misfit
      real(dp), allocatable :: share(:), edges(:)
   contains
      procedure :: evaluate => misfit
   end type histogram_misfit

contains

   !> For each realization, the phases of the largest X among m sets of uniform phases.
   subroutine dlg_largest_of(amplitude, m, seed, phase, status, first, threads)
      real(dp), intent(in) :: amplitude(:)
      integer, intent(in) :: m
      integer(int64), intent(in) :: seed
      !> (components, realizations).
      real(dp), intent(out), contiguous :: phase(:, :)
      integer, intent(out) :: status
      integer(int64), intent(in), optional :: first
      integer, intent(in), optional :: threads
      type(kernel_set) :: hot
      real(dp), allocatable :: a(:), shift(:)
      integer(int64) :: skipped
      integer :: i
      logical :: stopped

      status = merge(dlg_ok, dlg_bad_size, size(phase, 1) == size(amplitude))
      if (m < 1) status = dlg_bad_value
      if (status == dlg_ok) call in_sigmas(amplitude, a, status)
      if (status == dlg_ok) call set_up_draw(size(a), first, skipped=skipped, shift=shift, &
                                             status=status)
      if (status /= dlg_ok) return
      hot = kernels()
      stopped = .false.
      ! Static, so that the calling thread, which alone hears an interrupt, works to the end.
      !$omp parallel do schedule(static) &
      !$omp num_threads(team_size(real(m, dp)*size(a)*size(phase, 2), threads))
      do i = 1, size(phase, 2)
         call keep_largest(hot, new_stream(seed, skipped + i - 1), a, m, phase(:, i), stopped)
      end do
      if (stopped) status = dlg_aborted
   end subroutine dlg_largest_of

   subroutine keep_largest(hot, start, a, m, phase, stopped)
      type(kernel_set), intent(in) :: hot
      integer(int32), intent(in) :: start(stream_words)
      real(dp), intent(in), contiguous :: a(:)
      integer, intent(in) :: m
      real(dp), intent(out), contiguous :: phase(:)
      logical, intent(inout) :: stopped
      integer(int32) :: stream(stream_words)
      real(dp), allocatable :: v(:), best(:)
      real(dp) :: x, largest
      integer :: i

      allocate (v(size(a)), best(size(a)))
      stream = start
      largest = -huge(largest)
      do i = 1, m
         if (mod(i, 64) == 1) then
            if (interrupted(stopped)) return
         end if
         call hot%draw_uniform(stream, size(a), a, v, x)
         if (x > largest) then
            largest = x
            best = v
         end if
      end do
      call hot%to_phase(size(a), best, phase)
   end subroutine keep_largest

   !> The share of each component's phases in equal bins from -pi to pi.
   pure subroutine dlg_phase_histograms(phase, share, status)
      !> (components, realizations).
      real(dp), intent(in) :: phase(:, :)
      !> (bins, components).
      real(dp), intent(out) :: share(:, :)
      integer, intent(out) :: status
      integer :: i, j, bin

      status = dlg_bad_size
      if (size(phase) < 1 .or. size(share) < 1 .or. size(share, 2) /= size(phase, 1)) return
      status = dlg_bad_value
      share = 0
      do i = 1, size(phase, 2)
         do j = 1, size(phase, 1)
            if (.not. is_finite(phase(j, i))) return
            bin = min(int(modulo(phase(j, i) + pi, 2*pi)/(2*pi)*size(share, 1)) + 1, size(share, 1))
            share(bin, j) = share(bin, j) + 1
         end do
      end do
      share = share/size(phase, 2)
      status = dlg_ok
   end subroutine dlg_phase_histograms

   !> The modified Gaussian law that diverges least from one histogram (Alford 3.2.1).
   subroutine dlg_fit_histogram(share, lam, divergence, status)
      real(dp), intent(in) :: share(:)
      real(dp), intent(out) :: lam, divergence
      integer, intent(out) :: status
      type(histogram_misfit) :: objective
      real(dp) :: x(1)
      integer :: i

      lam = most_lam
      call dlg_divergence(share, share, divergence, status)
      if (status /= dlg_ok) return
      objective%share = share
      objective%edges = [(2*pi*i/size(share) - pi, i=0, size(share))]
      x = 2
      call dlg_subplex(objective, x, divergence, status, lower=[least_lam], upper=[most_lam], &
                       tolerance=1.0e-6_dp)
      lam = x(1)
   end subroutine dlg_fit_histogram

   real(dp) function misfit(self, x)
      class(histogram_misfit), intent(inout) :: self
      real(dp), intent(in) :: x(:)
      real(dp) :: cdf(size(self%edges))
      integer :: status

      cdf = phase_cdf(x(1), self%edges)
      call dlg_divergence(self%share, max(cdf(2:) - cdf(:size(self%share)), 0.0_dp), misfit, status)
   end function misfit

   !> The Kullback-Leibler divergence of q from p (Eq. 2.30), for weights on the same bins.
   !> It is huge() where p has weight and q has none.
   pure subroutine dlg_divergence(p, q, divergence, status)
      real(dp), intent(in) :: p(:), q(:)
      real(dp), intent(out) :: divergence
      integer, intent(out) :: status
      integer :: i

      divergence = huge(divergence)
      status = dlg_bad_size
      if (size(p) < 1 .or. size(q) /= size(p)) return
      status = dlg_bad_value
      if (.not. (all(is_finite(p)) .and. all(is_finite(q)))) return
      if (any(p < 0) .or. any(q < 0) .or. sum(p) <= 0 .or. sum(q) <= 0) return
      status = dlg_ok
      if (any(p > 0 .and. q <= 0)) return
      divergence = 0
      do i = 1, size(p)
         if (p(i) > 0) divergence = divergence + p(i)*(log(p(i)) - log(q(i)))
      end do
      divergence = divergence/sum(p) + log(sum(q)/sum(p))
   end subroutine dlg_divergence

end module dlg_brute_force
