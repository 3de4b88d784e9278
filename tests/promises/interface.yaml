# The public interface. Removing or renaming anything here fails a test; adding to it does not.
# Before a release, pin what was added. This refuses to drop anything:
#     BENCHCTL_PIN=extend pytest tests/promises/test_interface.py
# json: the keys that the examples in each command's help print, by their place in the output.
# python: 2/fixture may be given second, by position; band= may be left out.
# yaml: the keys, and the fixed words, at each place in a file.

commands:
  airline: [--filled, --empty, --difference, --line, --uniformity, --section, --method, --fixture,
    --gap, --outer-gap, --air, --band, --dispersion, --extend-to, --monte-carlo, --ports, --port-order,
    --frequency-unit, --format, --phase-unit, --decimal, --columns, --trace, --out, --about, --strict,
    --json]
  amend: [argument-1, --set, --reason, --strict, --json]
  benchctl: [--version]
  calibrate: [argument-1, argument-2, --standard, --switch-terms, --fixture, --set, --ports, --frequency-unit,
    --format, --phase-unit, --decimal, --columns, --trace, --out, --about, --strict, --json]
  capture: [argument-1, --bench, --raw, --switch-terms, --one-port, --four-port, --channel, --spacing,
    --segment, --dry-run, --set, --json]
  cavity: [argument-1, argument-2, --fixture, --length, --rod, --hole, --guess, --magnetic, --air,
    --parameter, --band, --monte-carlo, --ports, --frequency-unit, --format, --phase-unit, --decimal,
    --columns, --trace, --out, --about, --strict, --json]
  check: [argument-1, --bench, --set, --json]
  compare: [argument-1, --method, --set, --dispersion, --frequency-unit, --decimal, --columns, --trace,
    --out, --about, --strict, --json]
  convert: [argument-1, --out, --ports, --port-order, --frequency-unit, --format, --phase-unit, --decimal,
    --columns, --trace]
  deembed: [argument-1, --thru, --2x-thru, --impedance-correction, --refine, --as-published, --line-impedance,
    --left, --right, --extend, --extend-loss, --renormalise, --renormalize, --expected, --band, --ports,
    --port-order, --frequency-unit, --format, --phase-unit, --decimal, --columns, --trace, --out,
    --about, --strict, --json]
  doctor: [--bench, --dry-run, --set, --out, --json]
  examples: [argument-1]
  extract: [argument-1, --fixture, --thickness, --holder, --offset, --empty, --wall, --air, --planes,
    --method, --magnetic, --guess, --expect, --residual, --repeatability, --band, --gap, --outer-gap,
    --width, --side, --front, --back, --gate, --smoothing, --monte-carlo, --dispersion, --mu-dispersion,
    --at, --shielding, --floor, --metal-backed, --axes, --material, --backing, --angle, --polarisation,
    --combine, --ports, --frequency-unit, --format, --phase-unit, --decimal, --columns, --trace, --out,
    --about, --strict, --json]
  fullwave: [--fixture, --thickness, --eps, --band, --tan-delta, --points, --mu, --mu-tan-delta, --air,
    --wall, --gap, --outer-gap, --width, --side, --inhomogeneity, --coupling, --out, --about, --json]
  init: [argument-1, --from]
  list: [argument-1, --json]
  modes: [--fixture, --thickness, --eps, --tan-delta, --mu, --air, --band, --wall, --out, --json]
  optics: [--band, --horn, --slant, --waist, --focal-length, --diameter, --eps, --tan-delta, --sample,
    --out, --about, --strict, --json]
  plan: [--fixture, --eps, --tan-delta, --band, --wall, --mu, --mu-tan-delta, --thickness, --longest,
    --tolerance, --points, --if-bandwidth, --out, --about, --strict, --json]
  probe: [argument-1, --liquid, --temperature, --short, --open, --radii, --gap, --depth, --behind,
    --band, --dispersion, --conductivity, --at, --monte-carlo, --ports, --frequency-unit, --format,
    --phase-unit, --decimal, --columns, --trace, --out, --about, --strict, --json]
  replay: [argument-1, --set, --as-recorded, --out, --about, --strict, --json]
  resume: [argument-1, --bench, --set, --add, --redo, --verify, --yes, -y, --strict, --json]
  run: [argument-1, --bench, --dry-run, --set, --yes, -y, --out, --calibration, --samples, --about,
    --strict, --json]
  sim: [--model, --port, --dut, --seed, --awkward, --fault, --pace, --channels]
  snr: [argument-1, --ports, --frequency-unit, --format, --phase-unit, --decimal, --columns, --trace,
    --out, --about, --strict, --json]
  split-cylinder: [argument-1, argument-2, --thickness, --length, --diameter, --guess, --band, --air,
    --monte-carlo, --ports, --frequency-unit, --format, --phase-unit, --decimal, --columns, --trace,
    --out, --about, --strict, --json]
  ui: [argument-1, --port, --no-browser]
  watch: [argument-1, --bench, --dry-run, --count, --set, --json]
json:
  airline: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  airline results[].details: [delta_eps, df, df_residual, dispersion_model, dk, dk_residual, eps_infinity,
    eps_real_alone, kind, length_difference_m, loss_db_per_m, lower_corner_hz, mu_real, reference_hz,
    shortest_line_m, u_delta_eps, u_df, u_dk, u_eps_infinity, u_eps_real_alone, upper_corner_hz]
  airline results[].tables: [dispersion, dk-df, loss]
  airline results[].tables.dispersion: [parameter, value]
  airline results[].tables.dk-df: [df, dk, extrapolated, frequency_hz]
  airline results[].tables.loss: [frequency_hz, loss_db_per_m]
  amend: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  amend findings[]: [advice, code, frequency_ranges_hz, message, severity]
  amend results[].details: [fixture, holder_m, misfit, position_m, stated_error, thickness_m, u_thickness_m,
    wall_s_per_m]
  calibrate: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  calibrate results[].details: [eps_effective, line_phase_deg, non_reciprocity, reference_planes,
    reflect]
  calibrate results[].tables: [s_parameters]
  calibrate results[].tables.s_parameters: [frequency_hz, s11_imag, s11_real, s12_imag, s12_real,
    s21_imag, s21_real, s22_imag, s22_real]
  capture: [comments, files, points]
  cavity: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  cavity results[].details: [coupling, coupling_from, empty_coupling, empty_coupling_from, empty_q,
    empty_resonance_hz, empty_u_q, empty_unloaded_q, loaded_coupling, loaded_coupling_from, loaded_q,
    loaded_resonance_hz, loaded_u_q, loaded_unloaded_q, mode, q, resonance_hz, shift_hz, u_q, unloaded_q]
  check: [bench, captures, findings, sequence]
  compare: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  compare results[].details: [fixture, holder_m, misfit, position_m, stated_error, thickness_m, u_thickness_m,
    wall_s_per_m]
  deembed: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  deembed results[].details: [device_causality_percent, device_passivity_percent, device_reciprocity_percent,
    fixture_delay_s, halves_mhd, ieee370, largest_error, line_impedance_ohm, residual_db, residual_deg,
    separation_db, thru_causality_percent, thru_passivity_percent, thru_reciprocity_percent, u_s11,
    u_s21, z0_ohm]
  deembed results[].tables: [uncertainty]
  deembed results[].tables.uncertainty: [frequency_hz, u_s11, u_s11_phase_deg, u_s12, u_s12_phase_deg,
    u_s21, u_s21_phase_deg, u_s22, u_s22_phase_deg]
  doctor: [commands, identity, log, passed, problem, simulated]
  doctor commands[]: [command, key, reason, status, unconfirmed]
  extract: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  extract results[].details: [fixture, holder_m, misfit, position_m, stated_error, thickness_m, u_thickness_m]
  fullwave: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  fullwave results[].details: [convergence, fixture, peak_1, peak_2, peak_3, peaks, thickness_m]
  fullwave results[].tables: [peaks, s_parameters, spectra]
  fullwave results[].tables.peaks: [absorptance, frequency_hz, name, q]
  fullwave results[].tables.s_parameters: [frequency_hz, s11_imag, s11_real, s12_imag, s12_real, s21_imag,
    s21_real, s22_imag, s22_real]
  fullwave results[].tables.spectra: [absorptance, frequency_hz, reflectance, transmittance]
  list: [benches, calibrations, drivers, fixtures, liquids, metals, methods, plugins, sequences]
  list benches: [copper-mountain, e5063a, e5071c, e5080, e8361a, e8361b, e8361c, e8362b, e8362c, e8363b,
    e8363c, e8364b, e8364b-n5260a, e8364c, fieldfox, folder, pna-l, pna-x, zna, znb, zva]
  list calibrations: [analyser, free-space-lrl, free-space-trl, grl, lrl, multiline-trl, normalise,
    one-port, sol, solt, trl, trm, unknown-thru]
  list drivers: [copper-mountain, e5063a, e5071c, e5080, e8361a, e8361b, e8361c, e8362b, e8362c, e8363b,
    e8363c, e8364b, e8364c, fieldfox, folder, pna-l, pna-x, zna, znb, znc, zva, zvt]
  list fixtures: [1.85mm, 14mm, 1mm, 2.4mm, 2.92mm, 3.5mm, 7mm, N, WC-94, WR-10, WR-112, WR-12, WR-137,
    WR-15, WR-159, WR-187, WR-19, WR-22, WR-229, WR-28, WR-284, WR-3, WR-34, WR-340, WR-4, WR-42,
    WR-430, WR-5, WR-51, WR-510, WR-6, WR-62, WR-650, WR-75, WR-8, WR-90, coax, free-space]
  list liquids: [acetone, ethanol, isopropanol, methanol, saline, water]
  list metals: [aluminium, aluminum, beryllium-copper, brass, copper, gold, silver, stainless-steel]
  list methods: [auto, fabry-perot, fit, graphical, modified-nrw, nist, nrw, renormalization, scl,
    sni, tef]
  list sequences: [2x-thru, absorber-wband, cavity-rod, grl-wband, heated-wr90, lrl-wband, magnetic-absorber,
    normalise-wband, one-port-wband, polariser-wband, probe-liquid, sample-insert, shielding-film,
    split-cylinder, three-specimens, trl-wband, trl-wr90, trm-wband, two-airline]
  modes: [modes]
  modes modes[]: [frequency_hz, name, q, symmetry]
  optics: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  optics results[].details: [focal_length_m, gaussicity_percent, groove_depth_m, groove_pitch_m, groove_width_m,
    horn, horn_offset_m, horn_to_lens_m, horn_waist_m, lens_diameter_m, lens_radius_m, lens_thickness_m,
    loss_db, principal_plane_m, sample_for_90_percent_m, smallest_sample_m, smooth_reflection_db,
    spot_centre_m, spot_high_m, spot_low_m]
  optics results[].tables: [beam, lens-profile, loss, modes]
  optics results[].tables.beam: [frequency_hz, horn_offset_x_m, horn_offset_y_m, horn_waist_x_m, horn_waist_y_m,
    radius_at_lens_m, waist_at_sample_m]
  optics results[].tables.lens-profile: [radius_m, sag_m]
  optics results[].tables.loss: [absorbed_db, frequency_hz, past_the_lens_db, past_the_sample_db,
    reflected_db, total_db]
  optics results[].tables.modes: [order, power, x, y]
  plan: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  plan results[].details: [calibration, half_waves, largest, line_m, line_phase, method, modes, not_included,
    second_specimen, second_thickness_m, thickness_m, u_eps_real, u_tan_delta]
  plan results[].tables: [half-waves, modes, thickness]
  plan results[].tables.half-waves: [frequency_hz]
  plan results[].tables.modes: [frequency_hz, name, q]
  plan results[].tables.thickness: [thickness_m, u_eps_real, u_tan_delta]
  probe: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  probe results[].details: [estimated_radius_m, liquid_1, tan_delta_bound, temperature_celsius]
  replay: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  replay errors[]: [message, source]
  replay results[].details: [fixture, holder_m, misfit, position_m, stated_error, thickness_m, u_thickness_m,
    wall_s_per_m]
  results[]: [alternatives, checks, conditions, conductivity, details, eps_imag, eps_real, findings,
    flagged, frequency_hz, limits, method, mu_imag, mu_real, name, summary, tables, tan_delta, trust,
    truth, u_conductivity, u_eps_imag, u_eps_real, u_mu_imag, u_mu_real, u_tan_delta, uncertainty]
  results[].findings[]: [advice, code, frequency_ranges_hz, message, severity]
  results[].limits[]: [limit, passed, quantity, value]
  results[].summary: [conductivity, eps_imag, eps_real, mu_imag, mu_real, tan_delta, u_conductivity,
    u_eps_imag, u_eps_real, u_mu_imag, u_mu_real, u_tan_delta]
  results[].truth: [conductivity, eps_imag, eps_real, mu_imag, mu_real, tan_delta]
  results[].uncertainty: [budget, largest, monte_carlo, not_included, what_if]
  results[].uncertainty.largest: [eps_real, tan_delta]
  results[].uncertainty.what_if[]: [assumed, cause, eps_real, height, where]
  resume: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  resume results[].details: [fixture, holder_m, misfit, position_m, stated_error, thickness_m, u_thickness_m,
    wall_s_per_m]
  run: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  run results[].details: [fixture, holder_m, misfit, position_m, stated_error, tan_delta_bound, thickness_m,
    u_thickness_m, wall_s_per_m]
  snr: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  snr results[].details: [magnitude_snr_db, magnitude_snr_peak_db, snr_1_db, snr_2_db, snr_3_db, snr_4_db,
    snr_db]
  snr results[].tables: [sub_bands]
  snr results[].tables.sub_bands: [high_hz, low_hz, magnitude_snr_db, magnitude_snr_peak_db, snr_db]
  split-cylinder: [about, duration_s, errors, findings, passed, results, series, session, simulated]
  split-cylinder results[].details: [diameter_m, empty_coupling, empty_coupling_from, empty_q, empty_resonance_hz,
    empty_u_q, empty_unloaded_q, filling, loaded_coupling, loaded_coupling_from, loaded_q, loaded_resonance_hz,
    loaded_u_q, loaded_unloaded_q, mode, wall_conductivity_s_per_m, wall_q]
  watch: [simulated, sweeps]
  watch sweeps[]: [best_db, highest_db, lowest_db, mean_db]
python:
  Analyser subclass(): [identify, put_back, set_up, sweep]
  Analyser.identify(): []
  Analyser.put_back(): []
  Analyser.set_up(): [1/sweep]
  Analyser.sweep(): [1/wanted, 2/progress]
  Answer: [CONTINUE, REDO, STOP, ALL]
  BenchctlError: [is-Exception]
  Chart: [log_x, map, name, robust, series, shaded, shaded_label, title, x_label, x_unit, y_label]
  Chart(): [1/name, 2/title, 3/y_label, 4/series, 5/x_label=, 6/x_unit=, 7/shaded=, 8/shaded_label=,
    9/log_x=, 10/robust=, 11/map=]
  Detail: [at_least, key, label, text, u, unit, value]
  Detail(): [1/key, 2/label, 3/value, 4/unit=, 5/u=, at_least=]
  Examination: [identity, passed, problem, transcript, trials, verdict]
  Examination(): [1/identity, 2/trials, 3/problem, 4/transcript, verdict=]
  Failure: [message, source]
  Failure(): [1/source, 2/message]
  Finding: [advice, as_json, at, code, covers, excludes, message, over, ranges, severity, where]
  Finding(): [1/code, 2/message, 3/advice=, 4/ranges=, 5/excludes=, 6/severity=]
  Finding.as_json(): []
  Finding.at(): [1/code, 2/frequency, 3/where, 4/message, 5/advice]
  Finding.covers(): [1/frequency]
  Finding.over(): [1/frequency, 2/where]
  InputError: [is-BenchctlError, is-ValueError, is-Exception]
  InstrumentError: [is-BenchctlError, is-Exception]
  Job: [bench, by_folder, calibration_of, driver, dry_run, findings, four_port, heating, heats, manifest,
    one_port, sequence, with_points]
  Job(): [1/sequence, 2/bench, 3/driver, 4/dry_run, four_port=]
  Job.calibration_of(): [1/task]
  Job.manifest(): []
  Job.one_port(): [1/task]
  Job.with_points(): [1/points]
  Material: [eps, mu, take, typical]
  Material(): [1/eps, 2/mu=]
  Material.take(): [1/index]
  Material.typical(): []
  Mode: [frequency, name, pattern, q, symmetry]
  Mode(): [1/name, 2/frequency, 3/q, 4/symmetry, 5/pattern=]
  Operator: [analysing, ask, doubt, failed, offer_check, progress, review, show, tell, thermometer]
  Operator(): []
  Operator.analysing(): []
  Operator.ask(): [1/instruction, 2/redo]
  Operator.doubt(): [1/findings, 2/redo, 3/standards]
  Operator.failed(): [1/sample, 2/reason]
  Operator.offer_check(): [1/reason]
  Operator.progress(): [1/label]
  Operator.review(): [1/redo]
  Operator.show(): [1/result]
  Operator.tell(): [1/message]
  Operator.thermometer(): [1/instruction]
  Outcome: [about, duration, failures, findings, passed, plot, provenance, results, sections, series,
    session, simulated, title, to_dataframe, unmeasured]
  Outcome(): [1/title, 2/results, 3/sections=, 4/provenance=, 5/session=, 6/simulated=, 7/duration=,
    8/failures=, 9/unmeasured=, series=, about=]
  Outcome.plot(): [1/chart=]
  Outcome.to_dataframe(): [1/table=]
  Plan: [advice, sequence]
  Plan(): [1/advice, 2/sequence]
  Reading: [frequency, s, state, switch_terms]
  Reading(): [1/frequency, 2/s, 3/switch_terms=, 4/state=]
  Result: [_medians, alternatives, brief, charts, checks, codes, conditions, conductivity, detail,
    details, eps, findings, flagged, frequency, further_check, inputs, made, magnetic, material, medians,
    method, mu, name, network, networks, passed, plot, s, sample, solved, summary, tables, tan_delta,
    to_dataframe, trust, truth, u_conductivity, uncertainty, used, values, verdicts, z0]
  Result(): [1/name, 2/method, 3/frequency, 4/material=, 5/uncertainty=, 6/findings=, 7/s=, 8/z0=,
    9/details=, 10/verdicts=, 11/charts=, 12/tables=, 13/networks=, 14/sample=, 15/truth=, 16/alternatives=,
    17/checks=, 18/further_check=, inputs=, conditions=, brief=, made=, _medians=]
  Result.detail(): [1/key]
  Result.medians(): [1/material]
  Result.plot(): [1/chart=]
  Result.to_dataframe(): [1/table=]
  Section: [charts, details, findings, stem, title]
  Section(): [1/title, 2/details=, 3/charts=, 4/findings=, stem=]
  Series: [colour, half_width, label, style, x, y]
  Series(): [1/label, 2/x, 3/y, 4/half_width=, 5/style=, 6/colour=]
  Server: [resource]
  Server(): [1/instrument, 2/port=]
  SessionError: [is-InputError, is-BenchctlError, is-ValueError, is-Exception]
  Settings: [averages, differences, grid, if_bandwidth, points, power, power_2, spacing, start, stop]
  Settings(): [1/start, 2/stop, 3/points, 4/if_bandwidth=, 5/power=, 6/averages=, 7/power_2=, 8/spacing=]
  Settings.differences(): [1/wanted]
  StoppedError: [is-BenchctlError, is-Exception]
  Technique subclass(): [analyse]
  Technique.analyse(): [1/sweeps]
  Thermostat subclass(): [connect, read, set, start]
  Thermostat.connect(): []
  Thermostat.read(): []
  Thermostat.set(): [1/celsius]
  Thermostat.start(): []
  Trial: [command, key, reason, status, unconfirmed]
  Trial(): [1/key, 2/command, 3/status, 4/reason=, 5/unconfirmed=]
  Uncertainty: [budget, carried, covariance, largest, monte_carlo, not_included, patterns, points,
    summary, what_if, widened]
  Uncertainty(): [1/points, 2/summary, 3/budget, 4/not_included=, 5/monte_carlo=, 6/what_if=, 7/covariance=,
    8/patterns=]
  Uncertainty.carried(): [1/figure, 2/at, 3/frequency]
  Uncertainty.largest(): [1/quantity]
  Uncertainty.widened(): [1/term, 2/u]
  Verdict: [limit, passed, quantity, text, value]
  Verdict(): [1/quantity, 2/limit, 3/value, 4/passed]
  Wanted: [corrected, frequency, in_part, ports, switch_terms]
  Wanted(): [1/corrected, 2/ports=, 3/switch_terms=, 4/in_part=, 5/frequency=]
  add_analyser(): [1/model, 2/analyser, band, points, ports=]
  add_controller(): [1/model, 2/controller]
  add_technique(): [1/step, 2/technique]
  airline(): [1/empty=, 2/filled=, difference=, lines=, uniformity=, section=, method=, fixture=,
    gap=, outer_gap=, air=, band=, dispersion=, extend_to=, repeatability=, monte_carlo=, limits=,
    name=, frequency_unit=, decimal=, columns=, trace=, ports=, format=, phase_unit=, port_order=]
  amend(): [1/session, 2/overrides=, 3/reason=]
  benchctl: [Answer, BenchctlError, Chart, Detail, Examination, Failure, Finding, InputError, InstrumentError,
    Job, Material, Mode, Operator, Outcome, Plan, Result, Section, Series, Server, SessionError, StoppedError,
    Trial, Uncertainty, Verdict, __version__, airline, amend, calibrate, capture, catalogue, cavity,
    check, compare, convert, deembed, doctor, examples, extract, extract_all, fullwave, init, joint,
    modes, modified_hausdorff, optics, plan, principal_axes, probe, read, read_permittivity, replay,
    resonance, resume, run, save, signal_to_noise, simulate, split_cylinder, watch, with_dispersion]
  benchctl.plugins: [Analyser, Duration, Frequency, Length, Reading, Settings, Stimulus, Technique,
    Thermostat, UnsuitableError, Wanted, add_analyser, add_controller, add_technique]
  calibrate(): [1/method, 2/standards, 3/devices=, settings=, fixture=, switch_terms=, frequency_unit=,
    decimal=, columns=, trace=, ports=, format=, phase_unit=]
  capture(): [1/bench, 2/file=, raw=, switch_terms=, one_port=, four_port=, channel=, spacing=, segments=,
    dry_run=, overrides=, operator=]
  catalogue(): [1/kind=]
  cavity(): [1/empty, 2/loaded, 3/fixture, 4/rod, length=, hole=, guess=, magnetic=, air=, parameter=,
    band=, monte_carlo=, limits=, name=, frequency_unit=, decimal=, columns=, trace=, ports=, format=,
    phase_unit=]
  check(): [1/sequence, 2/bench=, 3/overrides=]
  compare(): [1/sessions, 2/methods=, 3/overrides=, dispersion=, frequency_unit=, decimal=, columns=,
    trace=]
  convert(): [1/data, 2/out, frequency_unit=, decimal=, columns=, trace=, ports=, format=, phase_unit=,
    port_order=]
  deembed(): [1/data, 2/thru=, left=, right=, impedance_correction=, refine=, line_impedance=, extend=,
    extend_loss=, renormalise=, expected=, band=, limits=, name=, frequency_unit=, decimal=, columns=,
    trace=, ports=, format=, phase_unit=, port_order=]
  doctor(): [1/bench, dry_run=, overrides=, log=, operator=]
  examples(): [1/folder=]
  extract(): [1/data, 2/fixture=, 3/thickness=, holder=, offset=, empty=, wall=, air=, gap=, outer_gap=,
    width=, side=, front=, back=, planes=, method=, magnetic=, guess=, expect=, residual=, repeatability=,
    band=, gate=, smoothing=, monte_carlo=, dispersion=, mu_dispersion=, at=, shielding=, floor=,
    metal_backed=, axis=, material=, backing=, angle=, polarisation=, limits=, name=, frequency_unit=,
    decimal=, columns=, trace=, ports=, format=, phase_unit=]
  extract_all(): [1/data, 2/fixture=, 3/thickness=, holder=, offset=, empty=, wall=, air=, gap=, outer_gap=,
    width=, side=, front=, back=, planes=, method=, magnetic=, guess=, expect=, residual=, repeatability=,
    band=, gate=, smoothing=, monte_carlo=, dispersion=, mu_dispersion=, at=, shielding=, floor=,
    metal_backed=, axis=, material=, backing=, angle=, polarisation=, limits=, name=, frequency_unit=,
    decimal=, columns=, trace=, ports=, format=, phase_unit=]
  fullwave(): [1/fixture, 2/thickness, 3/eps, 4/tan_delta=, band, points=, mu=, mu_tan_delta=, air=,
    wall=, gap=, outer_gap=, width=, side=, inhomogeneity=, coupling=]
  init(): [1/folder=, 2/sequence=]
  joint(): [1/specimens, 2/material=, 3/shared=]
  modes(): [1/fixture, 2/thickness, 3/eps, 4/tan_delta=, mu=, band=, air=, wall=]
  modified_hausdorff(): [1/first, 2/second]
  optics(): [band=, horn=, slant=, waist=, focal_length=, diameter=, eps=, tan_delta=, sample=]
  plan(): [1/fixture, 2/eps, 3/tan_delta=, band=, wall=, mu=, mu_tan_delta=, thickness=, longest=,
    tolerance=, points=, if_bandwidth=]
  principal_axes(): [1/results]
  probe(): [1/data, short=, open=, liquids, temperature, radii=, gap=, depth=, behind=, band=, dispersion=,
    conductivity=, at=, monte_carlo=, limits=, name=, frequency_unit=, decimal=, columns=, trace=,
    ports=, format=, phase_unit=]
  read(): [1/path, frequency_unit=, decimal=, columns=, trace=, ports=, format=, phase_unit=, port_order=]
  read_permittivity(): [1/path, name=, frequency_unit=, decimal=, columns=, trace=]
  replay(): [1/session, 2/overrides=, as_recorded=]
  resonance(): [1/data, parameter=, band=, frequency_unit=, decimal=, columns=, trace=, ports=, format=,
    phase_unit=]
  resume(): [1/session, 2/bench=, overrides=, operator=, add=, redo=, verify=]
  run(): [1/sequence, 2/bench=, dry_run=, overrides=, out=, operator=, calibration=, samples=, about=]
  save(): [1/outcome, 2/folder, all_cores=, about=]
  signal_to_noise(): [1/empty, frequency_unit=, decimal=, columns=, trace=, ports=, format=, phase_unit=]
  simulate(): [1/model, port=, dut=, seed=, noise=, awkward=, faults=, pace=, channels=]
  split_cylinder(): [1/empty, 2/loaded, 3/thickness, 4/length, diameter=, guess=, band=, air=, monte_carlo=,
    limits=, name=, frequency_unit=, decimal=, columns=, trace=, ports=, format=, phase_unit=]
  watch(): [1/sequence=, 2/bench=, count=, dry_run=, overrides=, operator=]
  with_dispersion(): [1/result, 2/spec, 3/of=]
yaml:
  bench: [address, backend, band, channel, description, heads, identity, model, more_ports, name,
    ports, power_ceiling, retries, switch_terms, temperature, timeout]
  bench.heads: [band, drive, intermediate, lo_multiplier, rf_multiplier]
  bench.temperature: [address, driver, heater_range, highest, input, lowest, model, output, rest]
  bench.temperature.driver: [checks, commands, identity, kelvin, model, pause, serial, termination,
    unconfirmed]
  bench.temperature.driver.checks.NAME: [optional, problem, query, reply, when]
  bench.temperature.driver.checks.NAME.when: [connected, read, started]
  bench.temperature.driver.commands: [identify, read, set, set_point, start]
  bench.temperature.driver.serial: [baud_rate, data_bits, parity]
  bench.temperature.driver.serial.parity: [even, none, odd]
  bench.temperature.driver.termination: [CR, CRLF, LF]
  bench.temperature.input: [A, B, C, D]
  driver: [commands, family, identity, limits, model, unconfirmed, values]
  driver.limits: [heads, highest_frequency, lowest_frequency, one_reference_receiver, points, ports]
  sequence: [about, analysis, description, fixture, name, repeatability, samples, simulate, steps,
    sweep]
  sequence.about: [customer, laboratory, notes, operator, title]
  sequence.analysis: [at, band, dispersion, gate, guess, magnetic, metal_backed, method, monte_carlo,
    mu_dispersion, planes, residual, shielding, smoothing]
  sequence.analysis.dispersion: [conductivity, corners, extend_to, model, poles, reference]
  sequence.analysis.dispersion.model: [cole-cole, conductivity, debye, djordjevic-sarkar, drude, lorentz]
  sequence.analysis.gate: [enabled, span, start, stop]
  sequence.analysis.mu_dispersion: [conductivity, corners, extend_to, model, poles, reference]
  sequence.analysis.mu_dispersion.model: [cole-cole, conductivity, debye, djordjevic-sarkar, drude,
    lorentz]
  sequence.analysis.planes: [centre, faces]
  sequence.fixture: [air, beam, cutoff, diameter, height, holder, inner, mode, outer, preset, shape,
    spacing, wall, width]
  sequence.fixture.mode: [TE1, TEM]
  sequence.fixture.shape: [circular, coax, cutoff, free-space, parallel-plate, rectangular]
  sequence.repeatability: [gain_drift, length, loss, phase_drift, reflection]
  sequence.samples.NAME: [angle, axis, back, backing, behind, depth, expect, front, gap, guess, limits,
    magnetic, material, notes, offset, outer_gap, part, polarisation, side, size, thickness, width]
  sequence.samples.NAME.axis: [x, y, z]
  sequence.samples.NAME.back[]: [eps, tan_delta, thickness, u_eps, u_tan_delta]
  sequence.samples.NAME.backing: [match, measured, short]
  sequence.samples.NAME.behind: [air, metal]
  sequence.samples.NAME.front[]: [eps, tan_delta, thickness, u_eps, u_tan_delta]
  sequence.samples.NAME.limits: [band, conductivity, eps_real, insertion_loss, isolation, mu_imag,
    mu_real, reflection_loss, return_loss, reverse_isolation, s11, s12, s21, s22, sheet_resistance,
    shielding, shielding_absorption, shielding_reflection, skin_depth, tan_delta]
  sequence.samples.NAME.limits.conductivity: [max, min]
  sequence.samples.NAME.limits.eps_real: [max, min]
  sequence.samples.NAME.limits.insertion_loss: [max, min]
  sequence.samples.NAME.limits.isolation: [max, min]
  sequence.samples.NAME.limits.mu_imag: [max, min]
  sequence.samples.NAME.limits.mu_real: [max, min]
  sequence.samples.NAME.limits.reflection_loss: [max, min]
  sequence.samples.NAME.limits.return_loss: [max, min]
  sequence.samples.NAME.limits.reverse_isolation: [max, min]
  sequence.samples.NAME.limits.s11: [max, min]
  sequence.samples.NAME.limits.s12: [max, min]
  sequence.samples.NAME.limits.s21: [max, min]
  sequence.samples.NAME.limits.s22: [max, min]
  sequence.samples.NAME.limits.sheet_resistance: [max, min]
  sequence.samples.NAME.limits.shielding: [max, min]
  sequence.samples.NAME.limits.shielding_absorption: [max, min]
  sequence.samples.NAME.limits.shielding_reflection: [max, min]
  sequence.samples.NAME.limits.skin_depth: [max, min]
  sequence.samples.NAME.limits.tan_delta: [max, min]
  sequence.samples.NAME.polarisation: [te, tm]
  sequence.simulate: [airlines, analyser, bench, board, cavity, free_space, noise, oven, probe, samples,
    seed, split_cylinder]
  sequence.simulate.airlines: [launches, long, short, tolerance]
  sequence.simulate.airlines.long: [inner, outer]
  sequence.simulate.airlines.short: [inner, outer]
  sequence.simulate.analyser: [awkward, channels, faults, in_band, pace]
  sequence.simulate.analyser.faults[]: [kind, message, sweep, times]
  sequence.simulate.analyser.faults[].kind: [cut-block, dropped-link, endless-sweep, late-reply, missing-data,
    queued-error, wrong-standard, zero-data]
  sequence.simulate.board: [device_board_impedance, device_impedance, eps, impedance, launch, length,
    tan_delta]
  sequence.simulate.cavity: [coupling, q]
  sequence.simulate.free_space: [absorber, absorber_depth, components, horn, ideal, lens, misplacement,
    path_loss]
  sequence.simulate.free_space.components.NAME: [insertion_loss, isolation, kind, reflection]
  sequence.simulate.free_space.components.NAME.kind: [absorber, wire-grid]
  sequence.simulate.oven: [above, fault, lag]
  sequence.simulate.oven.fault: [dead-heater, dropped-link, lost-link, lost-sensor, runaway]
  sequence.simulate.probe: [length, radii]
  sequence.simulate.samples.NAME: [conductivity, coupling, eps, eps_per_kelvin, gap, holder, inhomogeneity,
    mu, mu_relaxation, mu_resonance, mu_tan_delta, notches, offset, outer_gap, plasma, relaxation,
    resonance, side, tan_delta, thickness, width]
  sequence.simulate.samples.NAME.mu_relaxation: [frequency, strength]
  sequence.simulate.samples.NAME.mu_resonance: [frequency, strength, width]
  sequence.simulate.samples.NAME.notches[]: [depth, frequency, q]
  sequence.simulate.samples.NAME.plasma: [damping, frequency]
  sequence.simulate.samples.NAME.relaxation: [frequency, strength]
  sequence.simulate.samples.NAME.resonance: [frequency, strength, width]
  sequence.simulate.split_cylinder: [conductivity, coupling, diameter, length, other_modes]
  sequence.steps[]: [airlines, backing, calibrate, cavity, component, deembed, empty, floor, measure,
    probe, prompt, series, split_cylinder, verify, wait]
  sequence.steps[].airlines: [lines, long, method, sample, section, short, uniformity]
  sequence.steps[].airlines.method: [deembed, trace]
  sequence.steps[].airlines.section: [gap, height, kind, thickness, width]
  sequence.steps[].airlines.section.kind: [coplanar, grounded-coplanar, microstrip, stripline]
  sequence.steps[].calibrate: [absorber, absorber_depth, analyser, free-space-lrl, free-space-trl,
    grl, line, lines, load, lrl, method, multiline-trl, normalise, offset, one-port, open, plate,
    plate_offset, port2, reflect, reflect_offset, second_tier, short, sol, solt, thru, trl, trm, unknown-thru]
  sequence.steps[].calibrate.load: [c, content, delay, file, l, loss, r, z0]
  sequence.steps[].calibrate.method: [analyser, free-space-lrl, free-space-trl, grl, lrl, multiline-trl,
    normalise, one-port, sol, solt, trl, trm, unknown-thru]
  sequence.steps[].calibrate.open: [c, content, delay, file, l, loss, r, z0]
  sequence.steps[].calibrate.port2: [load, open, short]
  sequence.steps[].calibrate.port2.load: [c, content, delay, file, l, loss, r, z0]
  sequence.steps[].calibrate.port2.open: [c, content, delay, file, l, loss, r, z0]
  sequence.steps[].calibrate.port2.short: [c, content, delay, file, l, loss, r, z0]
  sequence.steps[].calibrate.reflect: [open, short]
  sequence.steps[].calibrate.short: [c, content, delay, file, l, loss, r, z0]
  sequence.steps[].calibrate.thru: [c, content, delay, file, l, loss, r, z0]
  sequence.steps[].cavity: [hole, length, narrow, parameter, rod, sample]
  sequence.steps[].cavity.parameter: [S11, S21]
  sequence.steps[].cavity.rod: [diameter, thickness, width]
  sequence.steps[].component: [limits, name, states]
  sequence.steps[].component.limits: [band, insertion_loss, isolation, return_loss, reverse_isolation,
    s11, s12, s21, s22]
  sequence.steps[].component.limits.insertion_loss: [max, min]
  sequence.steps[].component.limits.isolation: [max, min]
  sequence.steps[].component.limits.return_loss: [max, min]
  sequence.steps[].component.limits.reverse_isolation: [max, min]
  sequence.steps[].component.limits.s11: [max, min]
  sequence.steps[].component.limits.s12: [max, min]
  sequence.steps[].component.limits.s21: [max, min]
  sequence.steps[].component.limits.s22: [max, min]
  sequence.steps[].component.states.NAME: [angle, instruction, limits]
  sequence.steps[].component.states.NAME.limits: [band, insertion_loss, isolation, return_loss, reverse_isolation,
    s11, s12, s21, s22]
  sequence.steps[].component.states.NAME.limits.insertion_loss: [max, min]
  sequence.steps[].component.states.NAME.limits.isolation: [max, min]
  sequence.steps[].component.states.NAME.limits.return_loss: [max, min]
  sequence.steps[].component.states.NAME.limits.reverse_isolation: [max, min]
  sequence.steps[].component.states.NAME.limits.s11: [max, min]
  sequence.steps[].component.states.NAME.limits.s12: [max, min]
  sequence.steps[].component.states.NAME.limits.s21: [max, min]
  sequence.steps[].component.states.NAME.limits.s22: [max, min]
  sequence.steps[].deembed: [extend, extend_loss, impedance_correction, line_impedance, refine, renormalise,
    sample]
  sequence.steps[].empty: [shorted]
  sequence.steps[].measure: [reinsert, repeats, sample, shorted]
  sequence.steps[].probe: [liquids, open, radii, sample, short, temperature]
  sequence.steps[].prompt: [message]
  sequence.steps[].series: [count, every, sample, settle, temperature, timeout, within]
  sequence.steps[].split_cylinder: [air, diameter, length, narrow, sample]
  sequence.steps[].verify: [standard, tolerance]
  sequence.steps[].wait: [time]
  sequence.sweep: [averages, if_bandwidth, points, power, segments, spacing, start, stop]
  sequence.sweep.segments[]: [points, start, stop]
  sequence.sweep.spacing: [linear, log]
