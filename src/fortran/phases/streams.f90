!> What all samplers share: a realization's random stream, and the options of a draw.
module dlg_streams
   use dlg_base, only: dp, int32, int64, pi, all_finite, dlg_ok, dlg_bad_size, dlg_bad_value
   use dlg_dispatch, only: kernel_set
   use dlg_threefry_plain, only: stream_words
   implicit none(type, external)
   private
   public :: new_stream, four_uniforms, stream_words, set_up_draw

contains

   !> Realizations count from 0 here.
   pure function new_stream(seed, realization) result(stream)
      integer(int64), intent(in) :: seed, realization
      integer(int32) :: stream(stream_words)

      stream = [word(seed, 0), word(seed, 32), word(realization, 0), word(realization, 32), 0]
   end function new_stream

   pure integer(int32) function word(number, position)
      integer(int64), intent(in) :: number
      integer, intent(in) :: position

      word = int(shifta(shiftl(number, 32 - position), 32), int32)
   end function word

   !> Strictly between 0 and 1.
   function four_uniforms(hot, stream) result(u)
      type(kernel_set), intent(in) :: hot
      integer(int32), intent(inout) :: stream(stream_words)
      real(dp) :: u(4)
      integer(int32) :: bits(4)

      call hot%random_bits(stream, 1, bits)
      u = (bits + 0.5_dp)*0.5_dp**32 + 0.5_dp
   end function four_uniforms

   !> Check the options that every draw takes, and fill in their defaults.
   pure subroutine set_up_draw(n, first, lead, skipped, shift, status)
      integer, intent(in) :: n
      !> The number of the first realization, from 1.
      integer(int64), intent(in), optional :: first
      !> To take from each response phase.
      real(dp), intent(in), optional :: lead(:)
      integer(int64), intent(out) :: skipped
      real(dp), allocatable, intent(out) :: shift(:)
      integer, intent(out) :: status

      skipped = 0
      if (present(first)) skipped = first - 1
      allocate (shift(n), source=0.0_dp)
      if (present(lead)) then
         status = dlg_bad_size
         if (size(lead) /= n) return
         status = dlg_bad_value
         if (.not. all_finite(lead)) return
         shift = lead
         where (abs(lead) > 2*pi) shift = modulo(lead, 2*pi)
      end if
      status = merge(dlg_ok, dlg_bad_value, skipped >= 0)
   end subroutine set_up_draw

end module dlg_streams
