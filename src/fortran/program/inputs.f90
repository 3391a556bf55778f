!> The input files of optlambda (Alford's Table B.1).
module optlambda_inputs
   use, intrinsic :: iso_fortran_env, only: dp => real64, iostat_end, iostat_eor
   use optlambda_console, only: fail, warn, text_of, number_in, quoted
   implicit none(type, external)
   private
   public :: components, settings, read_components, read_settings

   real(dp), parameter :: pi = acos(-1.0_dp)
   character(len=*), parameter :: spectrum_file = "InputSpectrum.dat"
   character(len=*), parameter :: transfer_file = "TransferFunction.dat"
   character(len=*), parameter :: settings_file = "SubplexParam.dat"

   type :: components
      !> rad/s, metres, |H|, and arg H in radians.
      real(dp), allocatable :: omega(:), amplitude(:), modulus(:), phase(:)
   end type components

   !> One left unallocated takes the library's default.
   type :: settings
      integer :: points = 101
      integer, allocatable :: max_evaluations
      real(dp), allocatable :: tolerance, start(:)
   end type settings

   !> A line of two words, and "file, line n".
   type :: row
      character(len=:), allocatable :: left, right, place
   end type row

contains

   subroutine read_components(degrees, c)
      logical, intent(in) :: degrees
      type(components), intent(out) :: c
      type(row), allocatable :: sea(:), rao(:)
      integer :: n, j

      call read_rows(spectrum_file, "a frequency and a wave amplitude", sea)
      call read_rows(transfer_file, "a modulus and a phase", rao)
      if (size(sea) == 0) call fail(spectrum_file//", line 1: the file holds no numbers")
      if (size(rao) == 0) call fail(transfer_file//", line 1: the file holds no numbers")
      n = min(size(sea), size(rao))
      allocate (c%omega(n), c%amplitude(n), c%modulus(n), c%phase(n))
      do j = 1, n
         c%omega(j) = not_negative(sea(j)%left, sea(j)%place, "frequency")
         c%amplitude(j) = not_negative(sea(j)%right, sea(j)%place, "wave amplitude")
         c%modulus(j) = not_negative(rao(j)%left, rao(j)%place, "modulus")
         c%phase(j) = number_in(rao(j)%right, rao(j)%place)
      end do
      if (size(rao) /= size(sea)) then
         call fail(rao(min(n + 1, size(rao)))%place//": the file has "//text_of(size(rao)) &
                   //" rows and "//spectrum_file//" has "//text_of(size(sea)) &
                   //"; give one for each frequency")
      end if
      if (.not. any(c%amplitude*c%modulus > 1.0e-100_dp)) then
         call fail("the response is zero at every frequency; check the amplitudes in " &
                   //spectrum_file//" and the moduli in "//transfer_file)
      end if

      j = maxloc(abs(c%phase), 1)
      if (degrees) then
         c%phase = c%phase*pi/180
      else if (abs(c%phase(j)) > 2.001_dp*pi) then
         call warn(rao(j)%place//": a phase of "//rao(j)%right//" is read as radians; " &
                   //"give --degrees if it is in degrees")
      end if
   end subroutine read_components

   real(dp) function not_negative(word, place, what) result(number)
      character(len=*), intent(in) :: word, place, what

      number = number_in(word, place)
      if (number < 0) call fail(place//": the "//what//" "//word//" is negative")
   end function not_negative

   !> The defaults, if there is no file. n is the number of components.
   subroutine read_settings(n, s)
      integer, intent(in) :: n
      type(settings), intent(out) :: s
      character(len=*), parameter :: names = "points, tolerance, max_evaluations or start"
      type(row), allocatable :: rows(:)
      logical :: found
      integer :: i

      inquire (file=settings_file, exist=found)
      if (.not. found) return
      call read_rows(settings_file, "'name = value', for "//names, rows)
      do i = 1, size(rows)
         select case (rows(i)%left)
         case ("points")
            s%points = whole(rows(i), 3, 10001)
            if (mod(s%points, 2) == 0) call fail(rows(i)%place//": points must be odd")
         case ("max_evaluations")
            s%max_evaluations = whole(rows(i), 1, 2000000000)
         case ("tolerance")
            s%tolerance = within(rows(i), 1.0e-15_dp, 1.0_dp, "1e-15 to 1")
         case ("start")
            s%start = spread(within(rows(i), 0.001_dp, 10.0_dp, "0.001 to 10"), 1, n)
         case default
            call fail(rows(i)%place//": "//quoted(rows(i)%left)//" is not one of "//names)
         end select
      end do
   end subroutine read_settings

   real(dp) function within(line, least, most, range) result(number)
      type(row), intent(in) :: line
      real(dp), intent(in) :: least, most
      character(len=*), intent(in) :: range

      number = number_in(line%right, line%place)
      if (number < least .or. number > most) then
         call fail(line%place//": "//line%left//" must be from "//range//", not "//line%right)
      end if
   end function within

   integer function whole(line, least, most)
      type(row), intent(in) :: line
      integer, intent(in) :: least, most
      real(dp) :: number

      number = within(line, real(least, dp), real(most, dp), text_of(least)//" to "//text_of(most))
      whole = int(number)
      if (number > whole) call fail(line%place//": "//line%left//" must be a whole number")
   end function whole

   !> Every line that is not blank or a comment must hold two words.
   subroutine read_rows(file, expected, rows)
      character(len=*), intent(in) :: file, expected
      type(row), allocatable, intent(out) :: rows(:)
      type(row), allocatable :: other(:)
      character(len=:), allocatable :: line, place
      integer :: unit, trouble, number, n, gap

      open (newunit=unit, file=file, status="old", action="read", iostat=trouble)
      if (trouble /= 0) call fail(file//": cannot open it in this folder; see optlambda --help")
      allocate (rows(64))
      n = 0
      do number = 1, huge(number) - 1
         place = file//", line "//text_of(number)
         call read_line(unit, line, trouble)
         if (trouble > 0) call fail(place//": cannot read it as text")
         line = bare(line)
         if (len(line) > 0) then
            if (n == size(rows)) then
               allocate (other(2*n))
               other(:n) = rows
               call move_alloc(other, rows)
            end if
            n = n + 1
            gap = index(line, " ")
            rows(n)%left = line(:gap - 1)
            rows(n)%right = trim(adjustl(line(gap + 1:)))
            rows(n)%place = place
            if (gap == 0 .or. index(rows(n)%right, " ") > 0) then
               call fail(place//": expected "//expected//", but found "//quoted(line))
            end if
         end if
         if (trouble == iostat_end) exit
      end do
      close (unit)
      other = rows(:n)
      call move_alloc(other, rows)
   end subroutine read_rows

   !> `trouble` is iostat_end with the last line, and positive for a line that is no text.
   subroutine read_line(unit, line, trouble)
      integer, intent(in) :: unit
      character(len=:), allocatable, intent(out) :: line
      integer, intent(out) :: trouble
      character(len=4096) :: buffer
      integer :: length

      length = 0
      read (unit, "(a)", advance="no", size=length, iostat=trouble) buffer
      line = buffer(:length)
      if (trouble == 0) trouble = 1
      if (trouble == iostat_eor) trouble = 0
   end subroutine read_line

   !> A line without its comment or byte order mark, and with blanks for its separators.
   pure function bare(line) result(text)
      character(len=*), intent(in) :: line
      character(len=:), allocatable :: text
      integer :: i

      text = line(:scan(line//"#", "#!") - 1)
      if (index(text, char(239)//char(187)//char(191)) == 1) text = text(4:)
      do i = 1, len(text)
         if (scan(text(i:i), ",="//achar(9)//achar(13)) > 0) text(i:i) = " "
      end do
      text = trim(adjustl(text))
   end function bare

end module optlambda_inputs
