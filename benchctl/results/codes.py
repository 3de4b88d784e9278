"""Every finding's code, with what it means. The manual's list is made from this table."""

from enum import StrEnum

NOTE, DOUBT, INVALID = "note", "doubt", "invalid"
"""A finding's severities. A note leaves a result sound."""


class Code(StrEnum):
    severity: str
    """The usual one. A finding may state another."""
    meaning: str

    def __new__(cls, code: str, severity: str = DOUBT, meaning: str = "") -> "Code":
        member = str.__new__(cls, code)
        member._value_, member.severity, member.meaning = code, severity, meaning
        return member

    # Calibration and the run
    WRONG_STANDARD = (
        "wrong-standard",
        INVALID,
        "A standard is not what the sequence says: a thru or line does not transmit, or a reflect "
        "does; two standards measure the same; a line's phase does not agree with its length, or "
        "with the other lines' phases; the thru and line are exchanged; the reflect is weak, or "
        "over 60° from what was declared; an open is declared in waveguide; or a kit's standards "
        "contradict their definitions. Every point is flagged. It is only a doubt if a kit's "
        "delay describes coax, and the fixture is a waveguide.",
    )
    THRU_SIGN = (
        "thru-sign",
        DOUBT,
        "An unknown thru's phase does not decide the sign of every S21 and S12.",
    )
    NO_SWITCH_TERMS = (
        "no-switch-terms",
        DOUBT,
        "A calibration that needs switch terms had none: the analyser gives none, or an "
        "unknown-thru calibration of files was given none.",
    )
    LINE_PHASE = (
        "line-phase",
        DOUBT,
        "Every line or offset is within 20° of a multiple of 180° from the thru. The points are "
        "flagged.",
    )
    INCONSISTENT_STANDARDS = (
        "inconsistent-standards",
        DOUBT,
        "After TRL, a standard shows gain or a line reflects, by over 0.1; or several lines "
        "disagree on their phase by over 17°. The points are flagged. This is found in the "
        "analysis, not during the run.",
    )
    WEAK_PLATE_ECHO = (
        "weak-plate-echo",
        DOUBT,
        "In GRL, the plate's echo is weaker than the antenna's.",
    )
    GATE_EDGE = (
        "gate-edge",
        DOUBT,
        "A gate distorts the ends of the band. The points are flagged.",
    )
    GATE_TOO_SHORT = (
        "gate-too-short",
        DOUBT,
        "A gate cuts off the echo between the sample's own faces, which the model needs.",
    )
    SWEEP_TOO_COARSE = (
        "sweep-too-coarse",
        DOUBT,
        "Echoes last longer than the sweep's time range, so some may alias into the gate.",
    )
    DRIFT = ("drift", DOUBT, "A `verify` step found a change beyond its tolerance.")
    OLD_CALIBRATION = (
        "old-calibration",
        NOTE,
        "A sample was measured over 8 hours after the calibration or its last verification, and "
        "no verification followed.",
    )
    AMENDED = ("amended", NOTE, "A setting was corrected after it was recorded.")
    UNSTEADY_TEMPERATURE = (
        "unsteady-temperature",
        DOUBT,
        "The reading before or after a sweep of a series is outside its window, or is missing.",
    )
    SERIES_IN_DOUBT = (
        "series-in-doubt",
        DOUBT,
        "Some sweeps of a series are not sound, or its files differ in thickness, fixture or band.",
    )
    CONTROLLER_NOT_AT_REST = (
        "controller-not-at-rest",
        NOTE,
        "The run gave the temperature controller a set-point, and never put it at rest. It may "
        "still be hot.",
    )
    INCOMPLETE_SESSION = ("incomplete-session", NOTE, "The run ended early.")

    # The analyser's state
    PORT_EXTENSIONS = (
        "port-extensions",
        NOTE,
        "Port extensions were on, so the data may differ from the screen. A PNA normally leaves "
        "them out of the data; an R&S includes them.",
    )
    FIXTURING = (
        "fixturing",
        NOTE,
        "The data include the analyser's own embedding, de-embedding or change of reference "
        "impedance. Of an R&S's pairs of ports, only the first is checked.",
    )
    FREQUENCY_OFFSET = (
        "frequency-offset",
        DOUBT,
        "The receivers may not have been tuned to the source. This is not checked with heads.",
    )
    INTERPOLATED_CORRECTION = (
        "interpolated-correction",
        NOTE,
        "The sweep is not the calibrated one, so the analyser's correction was interpolated. "
        "Firmware A.07 does not report this. There it means that the sweep differs from the one "
        "that was found on the analyser.",
    )
    CHANGED_SINCE_CALIBRATION = (
        "changed-since-calibration",
        DOUBT,
        "The analyser marks its own correction as doubtful.",
    )
    PARTIAL_CALIBRATION = (
        "partial-calibration",
        DOUBT,
        "The analyser's calibration is a response calibration (a normalisation), mixes methods, "
        "or does not join the ports that were measured.",
    )
    PORT_2_DRIVEN = (
        "port-2-driven",
        NOTE,
        "Only S11 was recorded, but the analyser drove port 2 too.",
    )
    ANALYSER_NOT_CHECKED = (
        "analyser-not-checked",
        NOTE,
        "The firmware refused an optional query, or the driver file lacks it. Each refusal causes "
        "one wait of at most 1 s in a run. With a folder or a plug-in, nothing could be checked.",
    )
    SAME_SWEEP = (
        "same-sweep",
        DOUBT,
        "Two captures were taken from files that hold the same numbers.",
    )

    # Data of any technique
    NON_PASSIVE = (
        "non-passive",
        DOUBT,
        "More power comes out than went in, or the result has gain. With a probe, an ε′ below 1 "
        "counts too, as when standards are swapped. The points are flagged. With airlines, the "
        "longer line loses less than the shorter, and no point is flagged.",
    )
    NON_RECIPROCAL = (
        "non-reciprocal",
        DOUBT,
        "S21 and S12 differ. Check the switch terms.",
    )
    LOW_SIGNAL = (
        "low-signal",
        DOUBT,
        "The transmission is within 20 dB of the noise; with airlines, this is the transmission of "
        "the long filled line. The points are flagged.",
    )
    GLITCH = ("glitch", DOUBT, "One point jumps away from its neighbours. It gets no value.")
    NO_SOLUTION = ("no-solution", DOUBT, "The method found no answer. The points are flagged.")
    HALF_WAVE = (
        "half-wave",
        DOUBT,
        "A sample whose μ is measured is nearly a whole number of half waves long. Or the "
        "difference of two airlines, empty or filled, is within 10° of that, as it is somewhere in "
        "any broad sweep. The points are flagged.",
    )
    MODEL_MISFIT = (
        "model-misfit",
        DOUBT,
        "The stated set-up is less likely than another, or the model is far from the data. A cause "
        "is named if it is 95 % likely. It is a note if the interval can allow for that cause, "
        "and invalid if a slab's misfit is over 0.25. A cavity's empty resonance is over 1.5 % "
        "from the frequency that its dimensions give. A split cylinder's is over 0.5 % from it, or "
        "has a Q that no metal gives. The airlines' reflections show a μ other "
        "than 1. Or a pair of airlines is not two lengths of one TEM line with the same ends: "
        "beyond noise, γΔl ripples by over 1.7°, or the filled pair's by over 0.3° and five times "
        "the empty pair's.",
    )
    FILES_SWAPPED = (
        "files-swapped",
        NOTE,
        "The measurements seem to be in the wrong order. Four airlines are sorted. A cavity's two "
        "traces are exchanged if the loaded resonance is the higher one. In de-embedding, the "
        "board with the device is shorter than the thru.",
    )
    GRIDS_DIFFER = (
        "grids-differ",
        NOTE,
        "The files were interpolated onto the coarsest grid, over the band that they share.",
    )
    SAMPLE_MISSING = (
        "sample-missing",
        INVALID,
        "The filled airlines are no slower than the empty ones. Or a cavity's resonance moved by "
        "no more than its noise, or than a rod of ε′ 1.01 would move it. Or a split cylinder's "
        "sheet has an ε′ below 1.005.",
    )

    # Any material
    LOSS_BELOW_FLOOR = (
        "loss-below-floor",
        NOTE,
        "tan δ is within its interval of zero. An upper limit is shown instead. JSON keeps the "
        "estimate, and adds `details.tan_delta_bound`.",
    )
    NEGATIVE_LOSS = (
        "negative-loss",
        DOUBT,
        "The loss is further below zero than its uncertainty allows.",
    )
    BELOW_AIR = (
        "below-air",
        DOUBT,
        "ε′ is below 0.95, with no loss or dispersion to explain that.",
    )
    TOO_THIN = (
        "too-thin",
        NOTE,
        "At over 15 % of the points, the uncertainty is over 10 % of |ε| and ten times that of the "
        "best points, as it is near DC. The points are flagged.",
    )
    EPS_NOT_RESOLVED = (
        "eps-not-resolved",
        NOTE,
        "The sample conducts so well that ε′ is within its interval of zero. JSON keeps it.",
    )
    OUTSIDE_BAND = ("outside-band", NOTE, "A frequency of `--at` was not measured.")
    SHIELDING_AT_FLOOR = (
        "shielding-at-floor",
        NOTE,
        "The transmission is too close to the noise there, or to a leak round the sample, so the "
        "shielding is at least what is shown.",
    )
    AXIS_IN_DOUBT = ("axis-in-doubt", DOUBT, "The result along one of a part's axes is not sound.")
    NO_PHASE = (
        "no-phase",
        NOTE,
        "The data are magnitudes, so they give only the shielding.",
    )
    DISPERSION_MISFIT = (
        "dispersion-misfit",
        NOTE,
        "At over a quarter of the points, the fitted dispersion model differs from the data by "
        "over three standard uncertainties.",
    )
    DISPERSION_NOT_FITTED = (
        "dispersion-not-fitted",
        NOTE,
        "There are too few usable points for the dispersion model, or μ was not measured.",
    )

    # Slabs
    AMBIGUOUS_BRANCH = (
        "ambiguous-branch",
        DOUBT,
        "Another number of whole turns of phase fits about as well, or much better than the one "
        "that a guess chose. Both values are given.",
    )
    OPEN_BOX_MODE = (
        "open-box-mode",
        DOUBT,
        "A narrow notch is within 1.2 % of a predicted mode, or a stated air gap excites a mode "
        "there. The points are flagged.",
    )
    HIGHER_MODE = (
        "higher-mode",
        DOUBT,
        "The empty line carries a second mode, or a notch matches no predicted mode. The points "
        "are flagged.",
    )
    ABSORPTION_LINE = (
        "absorption-line",
        NOTE,
        "A narrow notch matches no predicted mode, and a resonant material explains it.",
    )
    BELOW_CUTOFF = (
        "below-cutoff",
        DOUBT,
        "These points are below the fixture's cut-off, and are left out.",
    )
    PATH_BLOCKED = (
        "path-blocked",
        INVALID,
        "A plate, absorber, short or load seems to be in the sample's place.",
    )
    REVERSE_COPIED = (
        "reverse-copied",
        NOTE,
        "S22 and S12 are exact copies of S11 and S21, and the file fits only without them. They "
        "were left out.",
    )
    RENORMALISED = (
        "renormalised",
        NOTE,
        "The file states an impedance other than 50 Ω, and fits only when renormalised to 50 Ω. "
        "That was done.",
    )
    REFLECTION_SIGN = (
        "reflection-sign",
        NOTE,
        "Both reflections had the wrong sign, which was corrected.",
    )
    HOLDER_NOT_EMPTY = ("holder-not-empty", DOUBT, "The empty holder is not a plain line.")
    HOLDER_DIFFERS = (
        "holder-differs",
        DOUBT,
        "The empty holder is not the stated length, or is not this sample's holder.",
    )
    SPECIMENS_DIFFER = (
        "specimens-differ",
        DOUBT,
        "Specimens that share a `material` are not one material, or a stated length is wrong. The "
        "odd one is named.",
    )
    POSITION_DIFFERS = (
        "position-differs",
        NOTE,
        "The sample is over 1 mm from the stated offset. The position that was found was used.",
    )
    SAMPLE_TOO_SMALL = (
        "sample-too-small",
        DOUBT,
        "Over 1 % of the beam's fundamental mode passes outside the sample.",
    )
    NOT_AS_EXPECTED = (
        "not-as-expected",
        DOUBT,
        "The interval does not contain the `--expect` value. Gaps and lengths that would explain "
        "the difference are given.",
    )
    METHOD_SKIPPED = (
        "method-skipped",
        NOTE,
        "With `all`, a method cannot be used on these data.",
    )

    # The probe
    OUTSIDE_MODEL_RANGE = (
        "outside-model-range",
        DOUBT,
        "A liquid was used beyond its model's temperatures or frequencies.",
    )
    LIQUIDS_DISAGREE = (
        "liquids-disagree",
        INVALID,
        "A spare liquid does not agree with the other standards. One has the wrong name, is impure "
        "or had a bubble. Over 12 %, every point is flagged. Below that, the interval grows, and "
        "this is a note or a doubt.",
    )
    BEYOND_STANDARDS = (
        "beyond-standards",
        DOUBT,
        "The sample is not a conductor, and its ε′ is over 1.3 times that of any liquid. A liquid "
        "with the wrong name can do this.",
    )
    CALIBRATION_UNCHECKED = (
        "calibration-unchecked",
        NOTE,
        "The probe has only three standards. They fit any data, so a bubble or a wrong liquid "
        "would not show.",
    )
    ELECTRODE_POLARISATION = (
        "electrode-polarisation",
        DOUBT,
        "Ions at the tip raise ε′ at low frequencies. If a series capacitance explains that, it is "
        "removed, and this is a note. Otherwise the points are flagged.",
    )
    PROBE_RADIATES = (
        "probe-radiates",
        DOUBT,
        "The aperture is too large for the model, or its size leaves ε very uncertain. The points "
        "are flagged.",
    )
    PROBE_SIZE = (
        "probe-size",
        DOUBT,
        "The stated radii do not agree with the standards. They may be diameters.",
    )

    # Resonators
    SHIFT_TOO_LARGE = (
        "shift-too-large",
        DOUBT,
        "A rectangular cavity's resonance moved by over 1 %. Or the error of the theory, or of "
        "taking a bar as round, is over 2 %. Use a thinner rod.",
    )
    SEVERAL_RESONANCES = (
        "several-resonances",
        NOTE,
        "The trace has other resonances. The message says which one was used.",
    )
    AMBIGUOUS_MODE = (
        "ambiguous-mode",
        DOUBT,
        "More than one resonance could be the wanted one, the only one is not like it, or a high "
        "peak could not be fitted. `alternatives` has each reading. Give `--guess` or `--band`.",
    )
    UNCLEAR_RESONANCE = (
        "unclear-resonance",
        DOUBT,
        "The resonance is a step or a shoulder, or its fit misses by over 5 % of its height.",
    )
    SHEET_TOO_THICK = (
        "sheet-too-thick",
        DOUBT,
        "The field does not die away between a split cylinder's flanges. Use a thinner sheet.",
    )
    NODE_AT_CENTRE = (
        "node-at-centre",
        DOUBT,
        "The mode is TE10p with an even p, which has no electric field at the cavity's centre.",
    )
    EPS_NOT_MEASURED = (
        "eps-not-measured",
        NOTE,
        "The rod was at the magnetic maximum, or a very short sample lay on a short. The result is "
        "μ alone.",
    )

    # De-embedding
    FIXTURE_DIFFERS = (
        "fixture-differs",
        DOUBT,
        "The board around the device differs from the thru. Use impedance correction.",
    )
    FIXTURE_MODE_CONVERSION = (
        "fixture-mode-conversion",
        DOUBT,
        "A differential 2X-thru turns over 0.01 of one mode into the other, which is not removed.",
    )
    ONE_WAY = (
        "one-way",
        DOUBT,
        "The device's S21 or S12 is exactly zero, so it may not have been measured.",
    )
    ECHO_AT_SPLIT = (
        "echo-at-split",
        DOUBT,
        "The thru, or with impedance correction the device, reflects exactly at the split.",
    )
    POOR_SEPARATION = (
        "poor-separation",
        DOUBT,
        "The thru's return loss is within 5 dB of its insertion loss. The points are flagged.",
    )
    SELF_DEEMBEDDING = (
        "self-deembedding",
        DOUBT,
        "The thru without its own halves is over 0.1 dB or 1° from perfect. The points are "
        "flagged.",
    )
    REFERENCE_IMPEDANCE = (
        "reference-impedance",
        NOTE,
        "The sweep does not reach near DC, so the result is referred to the fixture's own line.",
    )
    NO_IMPEDANCE_CORRECTION = (
        "no-impedance-correction",
        NOTE,
        "Impedance correction was requested, but the sweep does not reach near DC.",
    )

    # Full wave
    NOT_CONVERGED = (
        "not-converged",
        DOUBT,
        "A full-wave solution still changed at its largest size. The points are flagged.",
    )

    # Optics
    LENS_TOO_SMALL = ("lens-too-small", DOUBT, "The lens is under four beam radii across.")
    NOT_PARAXIAL = (
        "not-paraxial",
        DOUBT,
        "The feed's beam spreads by over 30°, and the figures are only approximate.",
    )
