!> Lets the caller of a long sum end it, as Python does at Ctrl-C.
module dlg_watch
   use, intrinsic :: iso_c_binding, only: c_int
   use omp_lib, only: omp_get_thread_num, omp_get_wtime
   use dlg_base, only: dp
   implicit none(type, external)
   private
   public :: watch, asks_to_stop, start_watch, stopped

   abstract interface
      integer(c_int) function asks_to_stop() bind(c)
         import :: c_int
         implicit none(type, external)
      end function asks_to_stop
   end interface

   type :: watch
      procedure(asks_to_stop), pointer, nopass :: ask => null()
      real(dp) :: last = 0
      integer :: answer = 0
   end type watch

contains

   subroutine start_watch(ask, caller)
      procedure(asks_to_stop) :: ask
      type(watch), intent(out) :: caller

      caller%ask => ask
      caller%last = omp_get_wtime()
   end subroutine start_watch

   !> Any thread of a team may call this. Only the caller's own asks, and not often.
   logical function stopped(caller)
      type(watch), intent(inout) :: caller
      real(dp), parameter :: interval = 0.1_dp
      integer :: answer

      !$omp atomic read
      answer = caller%answer
      if (answer == 0 .and. associated(caller%ask) .and. omp_get_thread_num() == 0) then
         if (omp_get_wtime() > caller%last + interval) then
            answer = caller%ask()
            caller%last = omp_get_wtime()
            !$omp atomic write
            caller%answer = answer
         end if
      end if
      stopped = answer /= 0
   end function stopped

end module dlg_watch
