# yaml-language-server: $schema=../schemas/pipeline.schema.json
#
# Fixation stability in patients and controls: spread, drift, square-wave jerks and vergence, with age and acuity.
#
#   fixpipe run pipelines/stability.yaml                     # a simulated cohort
#   fixpipe run pipelines/stability.yaml --set data=FOLDER   # your recordings, with two tables like those in cohort/
fixpipe: 1
title: Fixation stability in patients and controls
markup: true
seed: 1

params:
  data: simulated
  files: "{subject}.asc*"          # binocular, named after participant_id
  participants: participants.tsv   # beside the recordings, with participant_id, group (control or patient) and age
  acuity: acuity.xlsx              # likewise, with subject and logmar
  eye: left                        # the eye that is reported; the tables hold both
  detector: engbert_kliegl         # or network

steps:
  # Reading. Only these steps differ between simulated and real data.
  participants:
    choose: ${data}
    simulated: {use: read.table, path: cohort/participants.tsv, keys: {subject: participant_id, group: group}}
    otherwise: {use: read.table, path: "${data}/${participants}", keys: {subject: participant_id, group: group}}
  acuity:
    choose: ${data}
    simulated: {use: read.table, path: cohort/acuity.xlsx, keys: [subject]}
    otherwise: {use: read.table, path: "${data}/${acuity}", keys: [subject]}
  gaze:
    choose: ${data}
    simulated: {use: model.cohort, from: participants, acuity: acuity}
    otherwise: {use: read.gaze, path: "${data}/${files}"}
  labelled: {use: label, from: gaze, table: participants, columns: [group]}
  padded: {use: filter.pad_gaps, from: labelled, margin: 100 ms}
  saccades:
    choose: ${detector}
    engbert_kliegl: {use: detect.engbert_kliegl, from: padded, threshold: 5}
    network: {use: detect.network, from: padded}

  # The spread of gaze: an ellipse in each recording, and a contour over all of a subject's.
  quality: {use: estimate.quality, from: padded}
  bcea: {use: table.summarize, from: quality, column: bcea, by: [subject, group]}
  bcea_test: {use: test.rank, from: bcea, column: mean, between: group, levels: [patient, control]}
  density: {use: estimate.density, from: padded, bandwidth: 0.04 deg}
  area_test: {use: test.rank, from: density, column: area, between: group, levels: [patient, control]}

  # Drift is what remains without the saccades. The mixed model takes both eyes of each subject.
  spliced: {use: segment.splice, from: padded, events: saccades}
  drift: {use: estimate.drift, from: spliced}
  speed_test: {use: test.rank, from: drift, column: speed, between: group, levels: [patient, control]}
  curvature_test: {use: test.rank, from: drift, column: curvature, between: group, levels: [patient, control]}
  spectrum: {use: estimate.spectrum, from: spliced, window: 1 s, max_frequency: 100 Hz}
  with_age: {use: table.join, from: drift, with: participants}
  scaled: {use: compute, from: with_age, columns: {log_diffusion: log10(diffusion / (1 arcmin2/s)), decades: (age - 60) / 10}}
  model: {use: fit.mixed, from: scaled, formula: log_diffusion ~ group + decades + (1 | subject), pool: [eye]}

  # A square-wave jerk: a horizontal saccade, and soon after it one of about the same size back.
  jerks:
    use: select
    from: saccades
    if: abs(dx) > 0.5 deg and abs(dx + next(dx)) < 0.25 * abs(dx) and next(onset) - offset < 400 ms
    note: Each such pair of saccades counted as a square-wave jerk.
  jerk_rate: {use: estimate.rate, from: jerks}
  jerk_test: {use: test.rank, from: jerk_rate, column: rate, between: group, levels: [patient, control]}

  # How steadily the eyes stay aligned. Vergence is the same in the rows of both eyes.
  samples: {use: table.samples, from: padded, every: 50 ms, save: none}
  binocular: {use: select, from: samples, if: not missing(vergence), save: none}
  vergence: {use: table.summarize, from: binocular, column: vergence, by: [subject, group]}
  vergence_test: {use: test.rank, from: vergence, column: sd, between: group, levels: [patient, control]}

  # Within each group, since a difference between the groups would pass for a correlation.
  with_acuity: {use: table.join, from: bcea, with: acuity}
  acuity_test: {use: test.correlation, from: with_acuity, x: logmar, y: mean, method: spearman, by: [group]}

expect:
  - claim: The groups differ in BCEA.
    step: bcea_test
    column: p
    where: {eye: "${eye}"}
    between: [0, 0.05]
  - claim: The groups differ in contour area.
    step: area_test
    column: p
    where: {eye: "${eye}"}
    between: [0, 0.05]
  - claim: The patients' drift diffuses faster, at equal age.
    step: model
    column: lower
    where: {term: grouppatient}
    between: [0, .inf]
  - claim: Diffusion grows with age.
    step: model
    column: lower
    where: {term: decades}
    between: [0, .inf]
  - claim: The groups differ in the rate of square-wave jerks.
    step: jerk_test
    column: p
    between: [0, 0.05]
  - claim: Patients with worse acuity fixate less steadily.
    step: acuity_test
    column: lower
    where: {group: patient, eye: "${eye}"}
    between: [0, 1]

values:
  patients: {step: jerk_rate, where: {group: patient}, of: count}
  controls: {step: jerk_rate, where: {group: control}, of: count}
  bcea_patients: {step: bcea, column: mean, where: {group: patient, eye: "${eye}"}, of: median, unit: deg2, digits: 2}
  bcea_controls: {step: bcea, column: mean, where: {group: control, eye: "${eye}"}, of: median, unit: deg2, digits: 2}
  bcea_result: {step: bcea_test, where: {eye: "${eye}"}, format: test}
  area_patients: {step: density, column: area, where: {group: patient, eye: "${eye}"}, of: median, unit: deg2, digits: 2}
  area_controls: {step: density, column: area, where: {group: control, eye: "${eye}"}, of: median, unit: deg2, digits: 2}
  area_result: {step: area_test, where: {eye: "${eye}"}, format: test}
  acuity_result: {step: acuity_test, where: {group: patient, eye: "${eye}"}, format: test}
  speed_patients: {step: drift, column: speed, where: {group: patient, eye: "${eye}"}, of: median, unit: deg/s}
  speed_controls: {step: drift, column: speed, where: {group: control, eye: "${eye}"}, of: median, unit: deg/s}
  speed_result: {step: speed_test, where: {eye: "${eye}"}, format: test}
  curvature_patients: {step: drift, column: curvature, where: {group: patient, eye: "${eye}"}, of: median}
  curvature_controls: {step: drift, column: curvature, where: {group: control, eye: "${eye}"}, of: median}
  curvature_result: {step: curvature_test, where: {eye: "${eye}"}, format: test}
  group_result: {step: model, where: {term: grouppatient}, format: test}
  age_result: {step: model, where: {term: decades}, format: test}
  jerks_patients: {step: jerk_rate, column: rate, where: {group: patient}, of: median, unit: Hz, decimals: 2}
  jerks_controls: {step: jerk_rate, column: rate, where: {group: control}, of: median, unit: Hz, decimals: 2}
  jerks_result: {step: jerk_test, format: test}
  vergence_patients: {step: vergence, column: sd, where: {group: patient, eye: "${eye}"}, of: median, unit: arcmin, decimals: 1}
  vergence_controls: {step: vergence, column: sd, where: {group: control, eye: "${eye}"}, of: median, unit: arcmin, decimals: 1}
  vergence_result: {step: vergence_test, where: {eye: "${eye}"}, format: test}

report:
  - when: {data: simulated}
    text: The participants, their ages and their acuities are made up. This report is no evidence about any disease.

  - section: The spread of gaze
    text: |
      Values are medians for the ${eye} eye of {patients} patients and {controls} controls, and *p* is not adjusted for the number of measures.
      The BCEA was {bcea_patients} in patients and {bcea_controls} in controls, {bcea_result} ({spread}a). The contour area was
      {area_patients} and {area_controls}, {area_result} ({spread}b). Among the patients, the BCEA's correlation with logMAR acuity
      was {acuity_result} ({spread}c).
  - when: {data: simulated}
    name: maps
    figure: density
    where: {subject: [sub-01, sub-02], eye: "${eye}"}
    width: 140 mm
    caption: Density of eye position in a control and a patient. The contour encloses the densest 68 %.
  - name: spread
    caption: The spread of gaze. (a) Bivariate contour ellipse area. (b) Area of the 68 % density contour. (c) BCEA against acuity.
    width: 170 mm
    per_row: 3
    aspect: 1
    panels:
      - plot: bcea
        x: group
        y: mean
        where: {eye: "${eye}"}
        average: subject
        style: points
        test: bcea_test
        levels: {group: {order: [control, patient], names: [Control, Patient]}}
        y_axis: {label: BCEA (deg²)}
      - {plot: density, x: group, y: area, where: {eye: "${eye}"}, average: subject, style: points, test: area_test}
      - {plot: with_acuity, x: logmar, y: mean, where: {eye: "${eye}"}, series: group, fit: true, x_axis: {label: Acuity (logMAR)}, y_axis: {label: BCEA (deg²), min: 0}}

  - section: Drift
    text: |
      Drift had a speed of {speed_patients} in patients and {speed_controls} in controls, {speed_result}, and a curvature of
      {curvature_patients} and {curvature_controls} per degree, {curvature_result} ({drift_measures}).
      In a mixed model of both eyes' log~10~ diffusion constant ({coefficients}), the effect of being a patient was {group_result},
      and that of ten years of age {age_result}.
  - name: drift_measures
    caption: Drift. (a) Speed. (b) Curvature. (c) Diffusion constant against age. (d) Power spectrum of horizontal position.
    width: 170 mm
    per_row: 2
    aspect: 0.65
    panels:
      - {plot: drift, x: group, y: speed, where: {eye: "${eye}"}, average: subject, style: points, test: speed_test}
      - {plot: drift, x: group, y: curvature, where: {eye: "${eye}"}, average: subject, style: points, test: curvature_test}
      - plot: scaled
        x: age
        y: log_diffusion
        where: {eye: "${eye}"}
        series: group
        fit: true
        x_axis: {label: Age (years)}
        y_axis: {label: log₁₀ diffusion (arcmin²/s)}
      - plot: spectrum
        x: frequency
        y: power
        where: {eye: "${eye}", axis: x, frequency: {min: 1 Hz}}
        series: group
        average: subject
        x_axis: {log: true}
        y_axis: {log: true}
  - name: coefficients
    table: model
    caption: Fixed effects on the log~10~ diffusion constant in arcmin²/s. The intercept is a control of 60 years.

  - section: Square-wave jerks and vergence
    text: |
      Square-wave jerks came at {jerks_patients} in patients and {jerks_controls} in controls, {jerks_result} ({intrusions}a).
      The SD of vergence was {vergence_patients} and {vergence_controls}, {vergence_result} ({intrusions}b).
  - name: intrusions
    caption: (a) Rate of square-wave jerks. (b) Standard deviation of vergence.
    width: 120 mm
    aspect: 1
    panels:
      - {plot: jerk_rate, x: group, y: rate, average: subject, style: points, test: jerk_test, y_axis: {label: Square-wave jerks (Hz)}}
      - {plot: vergence, x: group, y: sd, where: {eye: "${eye}"}, average: subject, style: points, test: vergence_test, y_axis: {label: SD of vergence, unit: arcmin}}
