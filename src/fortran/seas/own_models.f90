!> The library's own seas and RAOs. A sea is a plain array: a header, and then any table.
! allow(C071)
module dlg_own_models
   use dlg_base, only: dp, int64, pi, dlg_bad_size, dlg_bad_value, dlg_not_prepared
   use dlg_grids, only: subdivided, interpolated, running_area
   use dlg_models, only: sea_model, rao_model, any_rao
   use dlg_moments, only: is_moderate
   use dlg_rao_tables, only: is_rao, table_values, table_knots, frequencies_at, &
                             heading_at, speed_at, rao_header => header
   use dlg_reports, only: report, warn, refuse, pass_on, failed
   use dlg_spectra, only: dlg_jonswap
   use dlg_spreading, only: cosine_fan
   implicit none(type, external)
   private
   public :: own_sea, make_sea, open_sea, open_raos, sea_knots, check_cutoff

   integer, parameter :: mark_at = 1, count_at = 2, hs_at = 3, tp_at = 4, gamma_at = 5, &
                         spreading_at = 6, cutoff_at = 7, header = 8
   real(dp), parameter :: mark = 1.00410073e7_dp
   !> Lengths, times and frequencies below this are mistakes, and their powers would underflow.
   real(dp), parameter :: least = 1.0e-20_dp

   type, extends(sea_model) :: own_sea
      !> Before any cut.
      real(dp) :: whole_hs = 0, whole_tp = 0, gamma = 0
      real(dp), allocatable :: omega(:), table(:), spreading(:)
   contains
      procedure :: formula, shares
   end type own_sea

   type, extends(rao_model) :: own_rao
      real(dp), allocatable :: packed(:)
   contains
      procedure :: values
   end type own_rao

contains

   !> JONSWAP from `form`, which is Hs, Tp and gamma, or else a table. 0 means no spreading or cut.
   subroutine make_sea(form, omega, density, spreading, cutoff, sea, said)
      real(dp), intent(in) :: form(3), omega(:), density(size(omega)), spreading, cutoff
      real(dp), intent(out) :: sea(header + 2*size(omega))
      type(report), intent(inout) :: said
      real(dp), allocatable :: knots(:), fine(:)
      type(own_sea) :: opened
      real(dp) :: own(3)
      integer :: n, j

      sea(:header) = 0
      n = size(omega)
      own = form
      if (.not. all(is_moderate([form, omega, density, spreading, cutoff]))) then
         call refuse(said, dlg_bad_value, "the sea holds a number that is NaN, infinite or huge")
      else if (spreading < 0 .or. (cutoff < least .and. cutoff /= 0)) then
         call refuse(said, dlg_bad_value, "spreading and cutoff must be positive")
      else if (n == 0) then
         if (any(form(:2) < least)) call refuse(said, dlg_bad_value, "hs and tp must be positive")
         if (form(3) < 1) call refuse(said, dlg_bad_value, &
                                      "gamma must be at least 1 (3.3 is usual), not {6g}", form(3:))
      else if (n == 1) then
         call refuse(said, dlg_bad_size, "a sea's table needs two or more frequencies")
      else if (omega(1) < 0 .or. any(omega(2:) <= omega(:n - 1))) then
         call refuse(said, dlg_bad_value, "the sea's frequencies must rise, from zero or above")
      else if (any(density < 0) .or. .not. any(density > least**2 .and. omega > least)) then
         call refuse(said, dlg_bad_value, "the sea's density must be nowhere negative, and " &
                     //"somewhere positive")
      else
         knots = sea_knots(omega, 0.0_dp)
         fine = [(interpolated(omega, density, knots(j)), j=1, size(knots))]
         own(2) = 2*pi/knots(maxloc(fine, 1, knots > 0))
         fine = running_area(knots, fine)
         own(1) = 4*sqrt(fine(size(fine)))
      end if
      if (failed(said)) return
      sea = [mark, real(n, dp), own, spreading, cutoff, 0.0_dp, omega, density]
      if (cutoff == 0) return
      call open_sea(sea, 0.0_dp, opened, said)
      if (failed(said)) sea(mark_at) = 0
   end subroutine make_sea

   !> `whole` and `left` are Hs before and after the cut.
   pure subroutine check_cutoff(cutoff, tp, whole, left, said)
      real(dp), intent(in) :: cutoff, tp, whole, left
      type(report), intent(inout) :: said
      character(len=*), parameter :: low = "a cutoff of {6g} rad/s lies below the sea's peak at " &
                                           //"{3g} rad/s, and leaves "

      if (cutoff >= 2*pi/tp) return
      if (left > 1.0e-6_dp*whole) then
         call warn(said, low//"an Hs of {3g} m; check that it is not in Hz", &
                   [cutoff, 2*pi/tp, left])
      else
         call refuse(said, dlg_bad_value, low//"no response; give it in rad/s, not in Hz", &
                     [cutoff, 2*pi/tp])
      end if
   end subroutine check_cutoff

   !> For a table's frequencies. With none, they are for JONSWAP: close around the peak, and far
   !> enough out for m2.
   pure function sea_knots(omega, tp) result(knots)
      real(dp), intent(in) :: omega(:), tp
      real(dp), allocatable :: knots(:)
      integer, parameter :: fewest = 400
      integer :: j
      real(dp), parameter :: of_peak(360) = [[(0.4_dp + 0.01_dp*j, j=0, 159)], &
                                             [(2*50**(j/199.0_dp), j=0, 199)]]

      if (size(omega) > 0) then
         knots = subdivided(omega, max(2, (fewest - 1)/size(omega) + 1))
      else
         knots = 2*pi/tp*of_peak
      end if
   end function sea_knots

   subroutine open_sea(packed, heading, sea, said)
      real(dp), intent(in) :: packed(*), heading
      type(own_sea), intent(out) :: sea
      type(report), intent(inout) :: said
      integer :: n

      if (transfer(packed(mark_at), 0_int64) /= transfer(mark, 0_int64)) then
         call refuse(said, dlg_not_prepared, "the sea has not been made")
         return
      end if
      n = int(packed(count_at))
      sea%whole_hs = packed(hs_at)
      sea%whole_tp = packed(tp_at)
      sea%hs = packed(hs_at)
      sea%tp = packed(tp_at)
      sea%gamma = packed(gamma_at)
      sea%omega = packed(header + 1:header + n)
      sea%table = packed(header + n + 1:header + 2*n)
      sea%fan = [0.0_dp]
      sea%spreading = [1.0_dp]
      if (packed(spreading_at) > 0) then
         call cosine_fan(2*packed(spreading_at), 180.0_dp, sea%fan, sea%spreading)
      end if
      sea%fan = heading + sea%fan
      sea%knots = sea_knots(sea%omega, sea%tp)
      call sea%integrate(said)
      if (packed(cutoff_at) == 0) return
      call sea%cut(packed(cutoff_at), said)
      call check_cutoff(sea%cutoff, sea%whole_tp, sea%whole_hs, sea%hs, said)
   end subroutine open_sea

   !> One RAO from each column. All are put on the heading of the first.
   subroutine open_raos(packed, raos, said)
      real(dp), intent(in), contiguous :: packed(:, :)
      type(any_rao), intent(out) :: raos(:)
      type(report), intent(inout) :: said
      type(own_rao) :: rao
      integer :: j, n

      do j = 1, size(raos)
         if (.not. is_rao(packed(:, j))) then
            call refuse(said, dlg_not_prepared, "the RAO has not been made")
            return
         end if
         rao%packed = packed(:, j)
         rao%heading = packed(heading_at, 1)
         rao%speed = rao%packed(speed_at)
         n = int(rao%packed(frequencies_at))
         rao%about%name = trim(merge("response ", "elevation", n > 0))
         rao%about%unit = trim(merge(" ", "m", n > 0))
         if (n > 0) then
            rao%knots = table_knots(rao%packed(rao_header + 1:rao_header + n))
         else
            rao%knots = table_knots([0.0_dp, 1.0e4_dp])
         end if
         rao%ranges = reshape(rao%knots([1, size(rao%knots)]), [2, min(n, 1)])
         allocate (raos(j)%is, source=rao)
      end do
   end subroutine open_raos

   subroutine formula(sea, omega, density, said)
      class(own_sea), intent(in) :: sea
      real(dp), intent(in) :: omega(:)
      real(dp), intent(out) :: density(size(omega))
      type(report), intent(inout) :: said
      integer :: j, status

      density = 0
      if (size(sea%omega) == 0) then
         call dlg_jonswap(omega, sea%whole_hs, sea%whole_tp, sea%gamma, density, status)
         call pass_on(said, status)
         return
      end if
      do j = 1, size(omega)
         if (omega(j) < sea%omega(1) .or. omega(j) > sea%omega(size(sea%omega))) cycle
         density(j) = interpolated(sea%omega, sea%table, omega(j))
      end do
   end subroutine formula

   subroutine shares(sea, omega, each, said)
      class(own_sea), intent(in) :: sea
      real(dp), intent(in) :: omega(:)
      real(dp), intent(out) :: each(size(sea%fan), size(omega))
      type(report), intent(inout) :: said

      each = spread(sea%spreading, 2, size(omega))
   end subroutine shares

   subroutine values(rao, omega, direction, h, said)
      class(own_rao), intent(in) :: rao
      real(dp), intent(in) :: omega(:), direction(size(omega))
      complex(dp), intent(out) :: h(size(omega))
      type(report), intent(inout) :: said

      call table_values(rao%packed, rao%about, omega, direction, h, said)
   end subroutine values

end module dlg_own_models
