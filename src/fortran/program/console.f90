!> How optlambda speaks of trouble, and turns numbers into text and back.
module optlambda_console
   use, intrinsic :: iso_c_binding, only: c_int
   use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
   implicit none(type, external)
   private
   public :: fail, warn, text_of, number_in, quoted

   interface text_of
      module procedure integer_text, real_text
   end interface text_of

   interface
      !> Unlike STOP, it adds nothing to the message.
      subroutine c_exit(status) bind(c, name="exit")
         import :: c_int
         implicit none(type, external)
         integer(c_int), value :: status
      end subroutine c_exit
   end interface

contains

   subroutine fail(message)
      character(len=*), intent(in) :: message

      write (error_unit, "(a)") "optlambda: error: "//message
      flush (error_unit)
      call c_exit(2)
   end subroutine fail

   subroutine warn(message)
      character(len=*), intent(in) :: message

      write (error_unit, "(a)") "optlambda: warning: "//message
   end subroutine warn

   pure function integer_text(number) result(text)
      integer, intent(in) :: number
      character(len=:), allocatable :: text
      character(len=12) :: buffer

      write (buffer, "(i0)") number
      text = trim(buffer)
   end function integer_text

   pure function real_text(number) result(text)
      real(dp), intent(in) :: number
      character(len=:), allocatable :: text
      character(len=16) :: buffer

      if (abs(number) >= 0.1_dp .and. abs(number) < 1.0e5_dp) then
         write (buffer, "(f16.5)") number
      else
         write (buffer, "(es16.6e3)") number
      end if
      text = trim(adjustl(buffer))
   end function real_text

   !> A word from a user's file, short and free of control characters.
   pure function quoted(word) result(text)
      character(len=*), intent(in) :: word
      character(len=:), allocatable :: text
      integer :: i

      text = word(:min(len(word), 40))
      do i = 1, len(text)
         if (text(i:i) < " " .or. text(i:i) > "~") text(i:i) = "?"
      end do
      text = "'"//text//"'"
   end function quoted

   !> The number that `word` spells, or else a failure that begins with `place`.
   real(dp) function number_in(word, place) result(number)
      character(len=*), intent(in) :: word, place
      character(len=*), parameter :: digits = "0123456789"
      integer :: trouble, i

      ! A list-directed read alone would also take "2*3", "1/2", "1-2" and "nan".
      trouble = merge(1, 0, verify(word, digits//"+-.eEdD") > 0 .or. scan(word, digits) == 0)
      do i = 2, len(word)
         if (scan(word(i:i), "+-") > 0 .and. scan(word(i - 1:i - 1), "eEdD") == 0) trouble = 1
      end do
      number = 0
      if (trouble == 0) read (word, *, iostat=trouble) number
      if (trouble /= 0) call fail(place//": "//quoted(word)//" is not a number")
      if (abs(number) > 1.0e30_dp) call fail(place//": "//quoted(word)//" is too large")
   end function number_in

end module optlambda_console
