!> The fit of lambda as a command, on the files of Alford's OPTLAMBDA (2008, 4.4 and Appendix B).
program optlambda
   use, intrinsic :: iso_fortran_env, only: dp => real64, input_unit, output_unit
   use dlg, only: dlg_fit_phases, dlg_fit_report, dlg_fitted_cf, dlg_target_cf, dlg_target_law, &
                  dlg_target_moments, dlg_message, dlg_ok, dlg_budget_spent, dlg_beyond_x_max
   use optlambda_console, only: fail, warn, text_of, number_in, quoted
   use optlambda_inputs, only: components, settings, read_components, read_settings
   use optlambda_outputs, only: text_file, set_table, write_files
   implicit none(type, external)

   real(dp), parameter :: pi = acos(-1.0_dp)
   character, parameter :: lf = new_line("a")
   character(len=*), parameter :: help = &
      "Usage: optlambda [--tev TEV] [--degrees]"//lf//lf &
      //"Fit each component's phase parameter, lambda, for a target extreme value."//lf//lf &
      //"  --tev TEV   the target in sigmas; read from standard input if left out"//lf &
      //"  --degrees   the transfer function's phases are in degrees, not radians"//lf//lf &
      //"It reads, from the current folder:"//lf &
      //"  InputSpectrum.dat      rows of frequency (rad/s) and wave amplitude (m)"//lf &
      //"  TransferFunction.dat   rows of modulus and phase, at the same frequencies"//lf &
      //"  SubplexParam.dat       optional rows of 'name = value', for points, tolerance,"//lf &
      //"                         max_evaluations and start"//lf//lf &
      //"It writes lambda_subplex.dat, SubplexOut.dat, CharFuncs_subplex.dat, OchiEVPDF.dat,"//lf &
      //"a.dat, a_excitation.dat, omega.dat and TransferPhase.dat."//lf//lf &
      //"Example:"//lf//lf//"    optlambda --tev 5"

   call run()

contains

   subroutine run()
      type(components) :: c
      type(settings) :: s
      type(dlg_fit_report) :: report
      type(text_file) :: files(8)
      real(dp), allocatable :: tev, a(:), lam(:)
      real(dp) :: sigma, x_max
      logical :: degrees, wants_help
      integer :: status

      call read_flags(tev, degrees, wants_help)
      if (wants_help) then
         write (output_unit, "(a)") help
         return
      end if
      call read_components(degrees, c)
      call read_settings(size(c%omega), s)
      if (.not. allocated(tev)) tev = asked_tev()

      a = c%amplitude*c%modulus
      sigma = sqrt(sum(a**2)/2)
      x_max = sum(a)/sigma
      allocate (lam(size(a)))
      call dlg_fit_phases(a, tev, lam, status, report, s%start, s%points, s%tolerance, &
                          s%max_evaluations)
      call judge(status, tev, x_max, report)

      call set_table(files(1), "omega.dat", 1, c%omega)
      call set_table(files(2), "a_excitation.dat", 1, c%amplitude)
      call set_table(files(3), "a.dat", 1, a)
      call set_table(files(4), "TransferPhase.dat", 1, c%phase)
      call set_table(files(5), "lambda_subplex.dat", 1, lam)
      call set_table(files(6), "OchiEVPDF.dat", 2, target_density(tev, sigma))
      call set_table(files(7), "CharFuncs_subplex.dat", 5, both_cfs(a, lam, tev, sigma, s%points))
      files(8)%name = "SubplexOut.dat"
      files(8)%text = record(size(a), sigma, x_max, tev, report, status)
      call write_files(files)
      write (output_unit, "(a)") files(8)%text(:len(files(8)%text) - 1)
   end subroutine run

   subroutine read_flags(tev, degrees, wants_help)
      real(dp), allocatable, intent(out) :: tev
      logical, intent(out) :: degrees, wants_help
      character(len=256) :: word
      integer :: i

      degrees = .false.
      wants_help = .false.
      i = 0
      do while (i < command_argument_count())
         i = i + 1
         call get_command_argument(i, word)
         if (word == "-h" .or. word == "--help") then
            wants_help = .true.
         else if (word == "--degrees") then
            degrees = .true.
         else if (word(:6) == "--tev=") then
            tev = number_in(trim(word(7:)), "--tev")
         else if (word == "--tev") then
            i = i + 1
            if (i > command_argument_count()) call fail("--tev needs a value, in sigmas")
            call get_command_argument(i, word)
            tev = number_in(trim(word), "--tev")
         else
            call fail("there is no option "//quoted(trim(word))//"; see optlambda --help")
         end if
      end do
   end subroutine read_flags

   real(dp) function asked_tev() result(tev)
      character(len=256) :: line
      integer :: trouble

      write (output_unit, "(a)") "Target extreme value, in sigmas:"
      flush (output_unit)
      read (input_unit, "(a)", iostat=trouble) line
      if (trouble /= 0) call fail("standard input gave no target; type one, or give --tev")
      tev = number_in(trim(adjustl(line)), "standard input")
   end function asked_tev

   !> Fail if there is no fit, and warn if it is doubtful.
   subroutine judge(status, tev, x_max, report)
      integer, intent(in) :: status
      real(dp), intent(in) :: tev, x_max
      type(dlg_fit_report), intent(in) :: report
      character(len=:), allocatable :: too_near
      real(dp) :: mean, std
      integer :: ignored

      too_near = "a target of "//text_of(tev)//" sigma needs more components, since these reach " &
                 //text_of(x_max)//" sigma at most"
      if (status == dlg_beyond_x_max) call fail(too_near)
      if (all(status /= [dlg_ok, dlg_budget_spent])) call fail(trim(dlg_message(status)))
      if (status == dlg_budget_spent) call warn(trim(dlg_message(status)))
      ! Alford's advice, in her section 6.1.
      if (tev > 0.75_dp*x_max) call warn(too_near)
      call dlg_target_moments(tev, mean, std, ignored)
      if (abs(report%mean - mean) > std) then
         call warn("the fit is poor: its mean is "//text_of(report%mean)//" sigma and the " &
                   //"target's is "//text_of(mean)//"; try the default settings")
      end if
   end subroutine judge

   !> x / sigma, and the density per unit of the response.
   function target_density(tev, sigma) result(numbers)
      real(dp), intent(in) :: tev, sigma
      integer, parameter :: points = 1001
      real(dp) :: numbers(2*points), x(points), density(points), mean, std
      integer :: status, i

      call dlg_target_moments(tev, mean, std, status)
      x = [(mean + std*(18*i/(points - 1.0_dp) - 6), i=0, points - 1)]
      call dlg_target_law(tev, x, density, status)
      numbers = [x, merge(density/sigma, 0.0_dp, density > 1.0e-30_dp)]
   end function target_density

   !> s per unit of the response, then the real and imaginary parts of the target's characteristic
   !> function and of the fitted one, at the points of the cost.
   function both_cfs(a, lam, tev, sigma, points) result(numbers)
      real(dp), intent(in) :: a(:), lam(:), tev, sigma
      integer, intent(in) :: points
      real(dp) :: numbers(5*points), s(points)
      complex(dp) :: wanted(points), fitted(points)
      integer :: status, k

      s = [(4*pi/sum(a)*k/(points/2), k=-(points/2), points/2)]
      call dlg_target_cf(tev, s*sigma, wanted, status)
      if (status == dlg_ok) call dlg_fitted_cf(a, lam, s*sigma, fitted, status)
      if (status /= dlg_ok) call fail(trim(dlg_message(status)))
      numbers = [s, real(wanted), aimag(wanted), real(fitted), aimag(fitted)]
   end function both_cfs

   function record(n, sigma, x_max, tev, report, outcome) result(text)
      integer, intent(in) :: n, outcome
      real(dp), intent(in) :: sigma, x_max, tev
      type(dlg_fit_report), intent(in) :: report
      character(len=:), allocatable :: text
      real(dp) :: mean, std
      integer :: status

      call dlg_target_moments(tev, mean, std, status)
      text = "components          = "//text_of(n)//lf &
             //"sigma               = "//text_of(sigma)//lf &
             //"x_max / sigma       = "//text_of(x_max)//lf &
             //"TEV                 = "//text_of(tev)//lf &
             //"m                   = "//text_of(2/erfc(tev/sqrt(2.0_dp)))//lf &
             //"target mean / sigma = "//text_of(mean)//lf &
             //"target std / sigma  = "//text_of(std)//lf &
             //"fitted mean / sigma = "//text_of(report%mean)//lf &
             //"fitted std / sigma  = "//text_of(report%std)//lf &
             //"cost                = "//text_of(report%cost)//lf &
             //"evaluations         = "//text_of(report%evaluations)//lf &
             //"outcome             = "//trim(dlg_message(outcome))//lf
   end function record

end program optlambda
