!> Response phases whose sum X = sum a cos(e) is an extreme.
module dlg_sampling
   use dlg_base, only: dp, int32, int64, team_size, all_finite, dlg_ok, dlg_bad_size, &
                       dlg_bad_value, dlg_budget_spent, dlg_not_prepared, dlg_aborted
   use dlg_crests, only: crest_plan, plan_crests, curvature_tilt, move_to_crest, padded
   use dlg_dispatch, only: kernel_set, kernels
   use dlg_fit, only: dlg_fit_phases, lam_status
   use dlg_interrupts, only: interrupted
   use dlg_rejection, only: rejection_plan, plan_rejection, envelope, chance_of_x, chance_of_minor
   use dlg_streams, only: new_stream, four_uniforms, stream_words, set_up_draw
   use dlg_target, only: in_sigmas, tev_status
   use dlg_tilted_law, only: phase_laws, untilted
   implicit none(type, external)
   private
   public :: dlg_sampler, dlg_prepare_sampler, dlg_prepare_crests, dlg_draw_phases
   public :: dlg_sampler_figures

   !> The joint law: uniform phases conditioned on X, and X from the target.
   integer, parameter, public :: dlg_method_joint = 1
   !> Fitted modified Gaussian phases, with Kim's (2012) acceptance-rejection on X.
   integer, parameter, public :: dlg_method_subplex = 2
   !> Alford's own draw from the fitted phases: X has the target's mean, but a wider spread.
   integer, parameter, public :: dlg_method_raw = 3

   !> Drawing does not change a sampler, so threads may share one.
   type :: dlg_sampler
      private
      integer :: method = 0
      type(rejection_plan) :: plan
      type(crest_plan) :: crest
   end type dlg_sampler

contains

   subroutine dlg_prepare_sampler(sampler, amplitude, tev, method, status, lam)
      type(dlg_sampler), intent(out) :: sampler
      !> Of the response, in any unit.
      real(dp), intent(in) :: amplitude(:), tev
      integer, intent(in) :: method
      integer, intent(out) :: status
      !> For the fitted methods. Without it they make the fit themselves.
      real(dp), intent(in), optional :: lam(:)
      real(dp), allocatable :: a(:), fitted(:)
      type(phase_laws) :: laws
      integer :: j

      call in_sigmas(amplitude, a, status)
      if (status == dlg_ok) status = tev_status(tev)
      if (all(method /= [dlg_method_joint, dlg_method_subplex, dlg_method_raw])) then
         status = dlg_bad_value
      end if
      if (status /= dlg_ok) return

      if (method /= dlg_method_joint) then
         if (present(lam)) then
            fitted = lam
            status = lam_status(lam, size(a))
         else
            allocate (fitted(size(a)))
            call dlg_fit_phases(amplitude, tev, fitted, status)
         end if
         if (all(status /= [dlg_ok, dlg_budget_spent])) return
      end if

      if (method == dlg_method_raw) then
         sampler%plan%order = [(j, j=1, size(a))]
         sampler%plan%a = a
         allocate (sampler%plan%tilts(1))
         sampler%plan%tilts(1)%major_law = envelope(untilted(a, fitted), 0.0_dp)
         status = dlg_ok
      else
         ! For the joint law `fitted` is not allocated, and so counts as absent.
         laws = untilted(a, fitted)
         laws%by_series = method == dlg_method_joint
         call plan_rejection(sampler%plan, laws, kernels(), tev, .false., status)
      end if
      if (status == dlg_ok) sampler%method = method
   end subroutine dlg_prepare_sampler

   !> The joint law with a true crest at t = 0, whose height is that of the largest crest.
   subroutine dlg_prepare_crests(sampler, amplitude, omega_e, tev, status)
      type(dlg_sampler), intent(out) :: sampler
      real(dp), intent(in) :: amplitude(:), omega_e(size(amplitude)), tev
      integer, intent(out) :: status
      real(dp), allocatable :: a(:)
      type(phase_laws) :: laws

      call in_sigmas(amplitude, a, status)
      if (status == dlg_ok) status = tev_status(tev)
      if (status == dlg_ok .and. .not. all_finite(omega_e)) status = dlg_bad_value
      if (status /= dlg_ok) return
      laws = untilted(a)
      laws%by_series = .true.
      sampler%crest = plan_crests(a, omega_e, tev)
      laws%bias(:) = curvature_tilt(sampler%crest, size(a))
      call plan_rejection(sampler%plan, laws, kernels(), tev, .true., status)
      if (status /= dlg_ok) return
      sampler%crest%a(:size(a)) = sampler%plan%a
      sampler%crest%w(:size(a)) = sampler%crest%w(sampler%plan%order)
      sampler%method = dlg_method_joint
   end subroutine dlg_prepare_crests

   pure subroutine dlg_sampler_figures(sampler, cut, acceptance, status)
      type(dlg_sampler), intent(in) :: sampler
      !> The share of the target's probability that the components cannot reach.
      real(dp), intent(out) :: cut
      !> The share of whole proposals that plain rejection would accept.
      real(dp), intent(out) :: acceptance
      integer, intent(out) :: status

      cut = sampler%plan%cut
      acceptance = sampler%plan%acceptance
      status = merge(dlg_not_prepared, dlg_ok, sampler%method == 0)
   end subroutine dlg_sampler_figures

   !> Each realization depends on the seed and its own number alone.
   subroutine dlg_draw_phases(sampler, seed, phase, status, first, lead, threads)
      type(dlg_sampler), intent(in) :: sampler
      integer(int64), intent(in) :: seed
      !> (components, realizations), from -pi to pi.
      real(dp), intent(out), contiguous :: phase(:, :)
      integer, intent(out) :: status
      !> The number of the first realization. The default is 1.
      integer(int64), intent(in), optional :: first
      !> arg H of each component, plus pi for a minimum. With it, `phase` is the incident wave's.
      real(dp), intent(in), optional :: lead(:)
      integer, intent(in), optional :: threads
      type(kernel_set) :: hot
      real(dp), allocatable :: shift(:)
      integer(int64) :: skipped
      logical :: stopped

      status = dlg_not_prepared
      if (sampler%method == 0) return
      status = dlg_bad_size
      if (size(phase, 1) /= size(sampler%plan%a)) return
      call set_up_draw(size(phase, 1), first, lead, skipped, shift, status)
      if (status /= dlg_ok) return
      hot = kernels()
      shift = shift(sampler%plan%order)
      stopped = .false.
      !$omp parallel num_threads(team_size((8.0_dp*size(phase, 1) + 500)*size(phase, 2), threads))
      call draw_share(sampler, hot, seed, skipped, shift, phase, stopped)
      !$omp end parallel
      if (stopped) status = dlg_aborted
   end subroutine dlg_draw_phases

   !> One thread's part of the realizations.
   subroutine draw_share(sampler, hot, seed, skipped, shift, phase, stopped)
      type(dlg_sampler), intent(in) :: sampler
      type(kernel_set), intent(in) :: hot
      integer(int64), intent(in) :: seed, skipped
      real(dp), intent(in), contiguous :: shift(:)
      real(dp), intent(inout), contiguous :: phase(:, :)
      logical, intent(inout) :: stopped
      real(dp), allocatable :: v(:), e(:), circle(:, :)
      integer, allocatable :: place(:)
      integer(int32) :: stream(stream_words)
      real(dp) :: x
      integer :: n, i, j
      logical :: kept

      n = size(phase, 1)
      allocate (v(padded(n)), e(padded(n)), circle(padded(n), 2), source=0.0_dp)
      allocate (place(n))
      place(sampler%plan%order) = [(j, j=1, n)]
      !$omp do schedule(guided)
      do i = 1, size(phase, 2)
         if (interrupted(stopped)) cycle
         stream = new_stream(seed, skipped + i - 1)
         if (sampler%method == dlg_method_raw) then
            associate (law => sampler%plan%tilts(1)%major_law)
               call hot%draw_tilted(stream, n, size(law, 2), law, sampler%plan%a, v, x)
            end associate
         else
            do
               call draw_accepted(sampler%plan, hot, stream, v(:n))
               if (sampler%crest%slope <= 0) exit
               call move_to_crest(sampler%crest, hot, stream, v, e, circle, kept)
               if (kept) exit
               if (interrupted(stopped)) exit
            end do
         end if
         if (sampler%crest%slope <= 0) call hot%to_phase(n, v, e)
         call hot%turn_back(n, shift, e)
         phase(:, i) = e(place)
      end do
   end subroutine draw_share

   subroutine draw_accepted(plan, hot, stream, v)
      type(rejection_plan), intent(in) :: plan
      type(kernel_set), intent(in) :: hot
      integer(int32), intent(inout) :: stream(stream_words)
      real(dp), intent(out), contiguous :: v(:)
      ! Only rounding in the minor stage can pass a sum that this many tries fail to complete.
      integer, parameter :: most_tries = 1000000
      real(dp) :: u(4), minor_sum, major_sum
      integer :: m, k, try

      m = plan%majors
      do
         u = four_uniforms(hot, stream)
         do k = 1, size(plan%tilts) - 1
            if (u(1) < plan%tilts(k)%cumulative) exit
         end do
         associate (t => plan%tilts(k))
            call hot%draw_tilted(stream, size(v) - m, size(t%minor_law, 2), t%minor_law, &
                                 plan%a(m + 1:), v(m + 1:), minor_sum)
            if (u(2) >= chance_of_minor(t, minor_sum)) cycle
            do try = 0, most_tries
               if (mod(try, 4) == 0) u = four_uniforms(hot, stream)
               call hot%draw_tilted(stream, m, size(t%major_law, 2), t%major_law, plan%a(:m), &
                                    v(:m), major_sum)
               if (u(mod(try, 4) + 1) < chance_of_x(plan, t, minor_sum + major_sum)) return
            end do
         end associate
      end do
   end subroutine draw_accepted

end module dlg_sampling
