!> Writes a set of text files, and leaves none of them half written.
module optlambda_outputs
   use, intrinsic :: iso_c_binding, only: c_char, c_int, c_null_char
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use optlambda_console, only: fail
   implicit none(type, external)
   private
   public :: text_file, set_table, write_files

   type :: text_file
      character(len=:), allocatable :: name, text
   end type text_file

   character(len=*), parameter :: draft = ".part"

   interface
      integer(c_int) function c_rename(old, new) bind(c, name="rename")
         import :: c_char, c_int
         implicit none(type, external)
         ! allow(C071)
         character(kind=c_char), intent(in) :: old(*), new(*)
      end function c_rename
   end interface

contains

   !> `numbers` holds the columns one after another.
   subroutine set_table(file, name, columns, numbers)
      type(text_file), intent(out) :: file
      character(len=*), intent(in) :: name
      integer, intent(in) :: columns
      real(dp), intent(in) :: numbers(:)
      integer :: rows, width, i

      rows = size(numbers)/columns
      width = 25*columns + 1
      file%name = name
      allocate (character(len=rows*width) :: file%text)
      do i = 1, rows
         write (file%text((i - 1)*width + 1:i*width - 1), "(*(es25.16e3))") numbers(i::rows)
         file%text(i*width:i*width) = new_line("a")
      end do
   end subroutine set_table

   !> No file takes its name until all are whole.
   subroutine write_files(files)
      type(text_file), intent(in) :: files(:)
      integer :: i

      do i = 1, size(files)
         if (.not. written(files(i)%name//draft, files(i)%text)) call give_up(files, i)
      end do
      do i = 1, size(files)
         if (c_rename(files(i)%name//draft//c_null_char, files(i)%name//c_null_char) /= 0) then
            call give_up(files, i)
         end if
      end do
   end subroutine write_files

   logical function written(name, text)
      character(len=*), intent(in) :: name, text
      integer :: unit, trouble, length

      written = .false.
      open (newunit=unit, file=name, access="stream", status="replace", action="write", &
            iostat=trouble)
      if (trouble /= 0) return
      write (unit, iostat=trouble) text
      written = trouble == 0
      close (unit, iostat=trouble)
      ! gfortran can lose the error of a buffered write to a full disk.
      inquire (file=name, size=length)
      written = written .and. trouble == 0 .and. length == len(text)
   end function written

   ! allow(C181)
   subroutine give_up(files, failed)
      type(text_file), intent(in) :: files(:)
      integer, intent(in) :: failed
      integer :: unit, trouble, i

      do i = 1, size(files)
         open (newunit=unit, file=files(i)%name//draft, status="old", action="write", &
               iostat=trouble)
         if (trouble == 0) close (unit, status="delete", iostat=trouble)
      end do
      call fail(files(failed)%name//": cannot write it; check the folder's permissions and space")
   end subroutine give_up

end module optlambda_outputs
