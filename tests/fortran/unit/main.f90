program unit_tests
   use checks, only: finish
   use design_tests, only: test_designs
   use event_tests, only: test_events
   use external_tests, only: test_externals
   use flow_tests, only: test_flow
   use kinematics_tests, only: test_kinematics
   use linear_tests, only: test_linear
   use minimizer_tests, only: test_minimizer
   use pair_tests, only: test_pairs
   use phase_tests, only: test_phases
   use wave_tests, only: test_waves
   implicit none(type, external)

   call test_linear()
   call test_phases()
   call test_minimizer()
   call test_waves()
   call test_designs()
   call test_kinematics()
   call test_flow()
   call test_externals()
   call test_events()
   call test_pairs()
   call finish()
end program unit_tests
