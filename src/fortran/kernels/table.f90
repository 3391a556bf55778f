!> The hot loops of one processor variant, as a table of procedures.
module dlg_table_plain
   use dlg_series_plain, only: unit_circle, polynomial, mirrored_polynomials, coefficients, &
                               weighted_sums
   use dlg_gridded_plain, only: pair_lanes, spread_on_grid, transform, read_grid
   use dlg_products_plain, only: decay, power_sums, times_factor, multiply, distance, &
                                 bump_nodes, times_quadrature, fourier_sum
   use dlg_threefry_plain, only: random_bits
   use dlg_draws_plain, only: draw_uniform, draw_tilted, draw_normal, to_phase, &
                              turn_back, to_polar
   use dlg_crest_sums_plain, only: half_angles, crest_sums, shift_phases
   use dlg_jonswap_plain, only: jonswap_shape
   use dlg_von_mises_plain, only: bessel_moments, times_bessel, cumulant_sums
   implicit none(type, external)
   private
   public :: kernel_set, kernel_table

   !> SEQUENCE makes the copies of this type one type, whichever module they come from.
   type :: kernel_set
      sequence
      procedure(unit_circle), pointer, nopass :: unit_circle => null()
      procedure(coefficients), pointer, nopass :: coefficients => null()
      procedure(polynomial), pointer, nopass :: polynomial => null()
      procedure(mirrored_polynomials), pointer, nopass :: mirrored_polynomials => null()
      procedure(pair_lanes), pointer, nopass :: pair_lanes => null()
      procedure(weighted_sums), pointer, nopass :: weighted_sums => null()
      procedure(spread_on_grid), pointer, nopass :: spread_on_grid => null()
      procedure(transform), pointer, nopass :: transform => null()
      procedure(read_grid), pointer, nopass :: read_grid => null()
      procedure(decay), pointer, nopass :: decay => null()
      procedure(power_sums), pointer, nopass :: power_sums => null()
      procedure(times_factor), pointer, nopass :: times_factor => null()
      procedure(multiply), pointer, nopass :: multiply => null()
      procedure(distance), pointer, nopass :: distance => null()
      procedure(bump_nodes), pointer, nopass :: bump_nodes => null()
      procedure(times_quadrature), pointer, nopass :: times_quadrature => null()
      procedure(fourier_sum), pointer, nopass :: fourier_sum => null()
      procedure(random_bits), pointer, nopass :: random_bits => null()
      procedure(draw_uniform), pointer, nopass :: draw_uniform => null()
      procedure(draw_tilted), pointer, nopass :: draw_tilted => null()
      procedure(draw_normal), pointer, nopass :: draw_normal => null()
      procedure(to_phase), pointer, nopass :: to_phase => null()
      procedure(turn_back), pointer, nopass :: turn_back => null()
      procedure(to_polar), pointer, nopass :: to_polar => null()
      procedure(half_angles), pointer, nopass :: half_angles => null()
      procedure(crest_sums), pointer, nopass :: crest_sums => null()
      procedure(shift_phases), pointer, nopass :: shift_phases => null()
      procedure(jonswap_shape), pointer, nopass :: jonswap_shape => null()
      procedure(bessel_moments), pointer, nopass :: bessel_moments => null()
      procedure(times_bessel), pointer, nopass :: times_bessel => null()
      procedure(cumulant_sums), pointer, nopass :: cumulant_sums => null()
   end type kernel_set

contains

   pure type(kernel_set) function kernel_table()
      kernel_table = kernel_set(unit_circle, coefficients, polynomial, mirrored_polynomials, &
                                pair_lanes, weighted_sums, spread_on_grid, transform, read_grid, &
                                decay, power_sums, times_factor, multiply, distance, &
                                bump_nodes, times_quadrature, fourier_sum, random_bits, &
                                draw_uniform, draw_tilted, draw_normal, to_phase, turn_back, &
                                to_polar, half_angles, crest_sums, shift_phases, jonswap_shape, &
                                bessel_moments, times_bessel, cumulant_sums)
   end function kernel_table

end module dlg_table_plain
