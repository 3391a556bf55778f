!> How a long loop learns that its caller wants it to stop, as Python does after Ctrl-C.
module dlg_interrupts
   use, intrinsic :: iso_c_binding, only: c_int
   use omp_lib, only: omp_get_thread_num
   implicit none(type, external)
   private
   public :: interrupted

   interface
      !> See uninterrupted.c. Once it says yes, it does so until the library's call has returned.
      integer(c_int) function host_interrupts() bind(c, name="dlg_inner_interrupted")
         import :: c_int
         implicit none(type, external)
      end function host_interrupts
   end interface

contains

   !> Only the calling thread hears of an interrupt. It tells its team through `stopped`, which
   !> they share, and which starts false.
   logical function interrupted(stopped)
      logical, intent(inout), optional :: stopped

      interrupted = .false.
      if (omp_get_thread_num() == 0) interrupted = host_interrupts() /= 0
      if (.not. present(stopped)) return
      if (interrupted) then
         !$omp atomic write
         stopped = .true.
      else
         !$omp atomic read
         interrupted = stopped
      end if
   end function interrupted

end module dlg_interrupts
