"""Lists the rules in the order in which they run. Each sees what those before it have settled."""

from . import (
    cell_text,
    chains,
    duty_cycles,
    empty_cells,
    frequencies,
    gains,
    losses,
    missing_units,
    notes,
    radiated_powers,
    related_columns,
    result_columns,
    separation,
    stated_values,
    tables_with_rows,
    unclear_headings,
    unknown_columns,
    unread_parts,
    withdrawn,
)

# First, for every table: what do its cells say, and what does each column hold?
COLUMNS = [
    cell_text.ditto_marks,
    cell_text.tolerance_in_percent,
    cell_text.gain_in_brackets,
    cell_text.bounds_as_values,
    cell_text.plain_numbers,
    cell_text.two_values_in_a_cell,
    cell_text.wrapped_labels,
    unclear_headings.role_from_the_unit,
    unclear_headings.second_of_its_kind,
    unclear_headings.measuring_distance_or_separation,
    unclear_headings.technology_as_band,
    unclear_headings.only_antenna,
    unclear_headings.power_in_words,
    unclear_headings.frequency_in_words,
    unclear_headings.result_that_is_a_power,
    unclear_headings.tolerance_that_is_a_power,
    unclear_headings.tune_up_that_is_a_tolerance,
    duty_cycles.duty_without_a_unit,
    result_columns.sar_test_exclusion,
    result_columns.bare_limit,
    result_columns.bare_result,
    related_columns.same_in_a_second_unit,
    unclear_headings.other_decibels,
    unclear_headings.tolerance_of_the_gain,
    result_columns.power_that_is_a_threshold,
    related_columns.correction_already_made,
]

# Then, for the whole file: which tables give rows?
TABLES = [
    tables_with_rows.tables_without_a_power,
    tables_with_rows.outside_the_exposure_section,
    tables_with_rows.form_beside_a_table,
    tables_with_rows.tables_of_other_tests,
]

# Then, whether its rows stand in tables or in sentences: is there more that may give rows?
WHOLE_FILE = [
    tables_with_rows.sentences_beside_tables,
    unread_parts.unread_parts,
]

# Then, for each of these tables: which rows count, and what does each of them lack?
ROWS = [
    withdrawn.hidden_rows,
    withdrawn.struck_rows,
    withdrawn.rows_without_a_power,
    unknown_columns.only_power_is_unnamed,
    empty_cells.empty_as_above,
    withdrawn.struck_credits,
    frequencies.channel_beside_frequency,
    frequencies.too_low_for_megahertz,
    frequencies.frequency_without_a_unit,
    frequencies.frequency_from_the_channel,
    frequencies.frequency_from_a_heading,
    frequencies.frequency_from_the_band,
    frequencies.frequency_from_the_description,
    frequencies.missing_frequency,
    gains.stated_gain,
    stated_values.stated_tolerance,
    separation.stated_separation,
    stated_values.stated_measuring_distance,
    stated_values.measuring_distance_from_the_eirp,
    stated_values.missing_measuring_distance,
    stated_values.band_from_a_title,
    # From here on, a rule can try a reading against the printed results.
    related_columns.swapped_units,
    gains.gain_unit_from_the_description,
    missing_units.missing_units,
    duty_cycles.fraction_under_percent,
    duty_cycles.duty_taken_twice,
    withdrawn.hidden_credits,
    losses.loss_between_two_levels,
    losses.loss_of_a_test_cable,
    duty_cycles.duty_correction,
    chains.unnamed_chains,
    chains.tune_up_of_each_chain,
    chains.count_beside_the_total,
    chains.power_of_each_chain,
    chains.counted_chains,
    chains.a_row_for_each_chain,
    chains.gain_of_one_antenna,
    radiated_powers.erp_or_eirp,
    radiated_powers.tune_up_that_is_an_eirp,
    radiated_powers.eirp_of_the_measured_power,
    gains.empty_gain_cells,
    gains.no_gain_at_all,
    separation.separation_from_the_results,
    separation.sar_exclusion_without_a_separation,
    unknown_columns.unnamed_power,
    unknown_columns.unnamed_numbers,
]

# Then, once every column is accounted for: do the printed results follow?
RESULTS = [
    empty_cells.empty_additions,
    radiated_powers.measured_eirp,
    radiated_powers.input_that_was_not_used,
    losses.credit_that_was_not_taken,
    radiated_powers.printed_result_is_higher,
]

# Last, for the whole file again: is anything stated that the rows do not hold?
LEFT_OVER = [
    notes.notes_that_state_more,
]
