!> libdlg for Fortran: design waves for extreme responses. Every public name starts with dlg_.
!>
!> Reals are double precision, in SI units: frequencies in rad/s, phases in radians, headings in
!> degrees. Every routine returns a status. None stops, prints or keeps state between calls.
!>
!> These modules reach the library through dlg.h alone, so any compiler can build them.
! allow(C003, C121)
module dlg
   use dlg_facade_constants
   use dlg_facade_design, only: dlg_generate
   use dlg_facade_ensemble, only: dlg_ensemble, dlg_response
   use dlg_facade_flow
   use dlg_facade_inputs, only: dlg_sea, dlg_rao, dlg_make_sea, dlg_make_rao, dlg_rao_values
   use dlg_facade_laws
   use dlg_facade_events
   use dlg_facade_linear
   use dlg_facade_minimizer
   use dlg_facade_quadratic
   use dlg_facade_samplers
   use dlg_facade_wave, only: dlg_wave, dlg_select_wave, dlg_make_wave, dlg_read_wave, dlg_event, &
                              dlg_kinematics
   implicit none
   public

contains

   !> What a status means, padded with blanks.
   function dlg_message(status) result(text)
      use dlg_facade_options, only: explain
      integer, intent(in) :: status
      character(len=128) :: text
      integer :: same

      call explain(status, same, text)
   end function dlg_message

end module dlg
