!> Random bits from Threefry4x32-13 (Salmon and others 2011), which scrambles a counter with a key.
!>
!> A `stream` is the key and the counter of one realization, so no wave depends on any other, or on
!> the thread that draws it. The integers here must wrap on overflow.
module dlg_threefry_plain
   use, intrinsic :: iso_fortran_env, only: int32
   implicit none(type, external)
   private
   public :: random_bits

   !> Two words of seed, two of realization, and the number of calls made.
   integer, parameter, public :: stream_words = 5

contains

   !> 4 n words of bits.
   pure subroutine random_bits(stream, n, bits)
      integer(int32), intent(inout) :: stream(stream_words)
      integer, intent(in) :: n
      integer(int32), intent(out) :: bits(n, 4)
      integer(int32) :: a, b, c, d, k0, k1, k4, counter(3)
      integer :: i

      k0 = stream(1)
      k1 = stream(2)
      counter = stream([5, 3, 4])
      k4 = ieor(ieor(k0, k1), int(z"1BD11BDA", int32))
      ! No simd directive: it would keep the words in memory, and the loop would stay scalar.
      do i = 1, n
         a = i - 1 + k0
         b = counter(1) + k1
         c = counter(2)
         d = counter(3)
         call four_rounds(a, b, c, d, 10, 26, 11, 21, 13, 27, 23, 5)
         a = a + k1
         d = d + k4 + 1
         call four_rounds(a, b, c, d, 6, 20, 17, 11, 25, 10, 18, 20)
         c = c + k4
         d = d + k0 + 2
         call four_rounds(a, b, c, d, 10, 26, 11, 21, 13, 27, 23, 5)
         b = b + k4
         c = c + k0
         d = d + k1 + 3
         call mix(a, b, 6)
         call mix(c, d, 20)
         bits(i, 1) = a
         bits(i, 2) = b
         bits(i, 3) = c
         bits(i, 4) = d
      end do
      stream(5) = stream(5) + 1
   end subroutine random_bits

   pure subroutine four_rounds(a, b, c, d, r1, r2, r3, r4, r5, r6, r7, r8)
      integer(int32), intent(inout) :: a, b, c, d
      integer, value :: r1, r2, r3, r4, r5, r6, r7, r8

      call mix(a, b, r1)
      call mix(c, d, r2)
      call mix(a, d, r3)
      call mix(c, b, r4)
      call mix(a, b, r5)
      call mix(c, d, r6)
      call mix(a, d, r7)
      call mix(c, b, r8)
   end subroutine four_rounds

   pure subroutine mix(x, y, turn)
      integer(int32), intent(inout) :: x, y
      integer, value :: turn

      x = x + y
      ! A rotation, split so that gfortran does not recognize it: it cannot vectorize those.
      y = ieor(ieor(shiftl(y, turn), x), shiftr(y, 32 - turn))
   end subroutine mix

end module dlg_threefry_plain
