# yaml-language-server: $schema=../schemas/pipeline.schema.json
#
# The models of Herrmann, Metzler & Engbert (2017), Figs 5-7, beside recorded drift.
# docs/papers/herrmann-2017-walks.md says what is reproduced and where it departs from the paper.
#
#   fixpipe run pipelines/walks.yaml                     # beside the simulated sample
#   fixpipe run pipelines/walks.yaml --set trials=30     # the paper's size
#   fixpipe run pipelines/walks.yaml --set data=FOLDER   # beside your files, named like f01.001.dat
fixpipe: 1
extends: common/recordings.yaml   # gives the step gaze
title: Which walks oscillate like drift
seed: 1

params:
  data: sample
  eye: left
  max_excursion: 5 deg    # a recorded trial in which gaze strays further is dropped
  trials: 20              # of 20 s, for each model; the paper has 30

steps:
  kept: {use: filter.reject, from: gaze, max_excursion: "${max_excursion}"}
  microsaccades: {use: detect.engbert_kliegl, from: kept}
  one_eye: {use: select, from: kept, eye: "${eye}"}
  smoothed: {use: filter.five_point, from: one_eye}
  drift: {use: segment.splice, from: smoothed, events: microsaccades}
  drift_msd: {use: estimate.msd, from: drift, by: []}
  drift_exponents: {use: estimate.scaling, from: drift_msd}
  drift_dacf: {use: estimate.dacf, from: drift}

  # Fig. 5: delayed feedback, the self-avoiding walk, and the four places for a delay in that walk.
  ndf: {use: model.ndf, trials: "${trials}"}
  saw: &walk {use: model.saw, trials: "${trials}"}
  ds: {<<: *walk, variant: ds, delay: 30 ms}
  da: {<<: *walk, variant: da, delay: 30 ms}
  dr: {<<: *walk, variant: dr, delay: 36 ms}
  dar: {<<: *walk, variant: dar, delay: 30 ms}
  models: {use: stack, from: [ndf, saw, ds, da, dr, dar]}
  smooth_models: {use: filter.five_point, from: models}
  msd: {use: estimate.msd, from: smooth_models}
  exponents: {use: estimate.scaling, from: msd}
  exponent_table: {use: table.pivot, from: exponents, column: alpha, across: [range]}
  dacf: {use: estimate.dacf, from: smooth_models}
  jumps: {use: stack, from: [saw.microsaccades, ds.microsaccades, da.microsaccades, dr.microsaccades, dar.microsaccades]}
  jump_rates: {use: estimate.rate, from: jumps}

  # Smoothing alone makes any walk look persistent, so persistence is judged on the models as they are.
  raw_msd: {use: estimate.msd, from: models, max_lag: 12 ms}
  raw_exponents: &short {use: estimate.scaling, from: raw_msd, ranges: {short: [2 ms, 12 ms]}}
  memoryless: {use: model.ndf, sigma: 0, lambda: 0, trials: "${trials}", note: "With λ and σ at 0, this is a walk without memory."}
  smooth_memoryless: {use: filter.five_point, from: memoryless}
  memoryless_msd: {use: estimate.msd, from: smooth_memoryless, max_lag: 12 ms}
  memoryless_exponents: {<<: *short, from: memoryless_msd}

  # Fig. 6: the two walks that oscillate, at several delays.
  delays: {<<: *walk, sweep: {variant: [dr, dar], delay: [20 ms, 30 ms, 36 ms, 44 ms]}}
  smooth_delays: {use: filter.five_point, from: delays}
  delay_msd: {use: estimate.msd, from: smooth_delays}
  delay_dacf: {use: estimate.dacf, from: smooth_delays}

  # Fig. 7: a potential that is steeper vertically.
  tilted: {<<: *walk, variant: dar, delay: 30 ms, slope: [0.9, 1.1]}
  smooth_tilted: {use: filter.five_point, from: tilted}
  tilted_msd: {use: estimate.msd, from: smooth_tilted}
  tilted_dacf: {use: estimate.dacf, from: smooth_tilted}
  trial_dacf: {use: estimate.dacf, from: smooth_tilted, by: [trial], save: none}
  axes: {use: test.t, from: trial_dacf.peak, column: dacf, between: axis, levels: [y, x], paired: true}

expect:
  - claim: Even unsmoothed, the feedback model, the plain walk and the walks that oscillate are persistent at short lags.
    step: raw_exponents
    column: alpha
    where: {source: [ndf, saw, dr, dar], axis: xy}
    between: [1.1, 2]
  - claim: The self-avoiding walk is confined at long lags.
    step: exponents
    column: alpha
    where: {source: saw, axis: xy, range: long}
    between: [-0.2, 0.3]
  - claim: The self-avoiding walk makes about one microsaccade per second or a little less.
    step: jump_rates
    column: rate
    where: {source: saw.microsaccades}
    between: [0.4 Hz, 1.2 Hz]
  - claim: Under delayed feedback the horizontal DACF has a clear peak at two to four times the delay of 70 ms.
    step: dacf.peak
    where: {source: ndf, axis: x, dacf: {min: 0.1}, lag: {min: 140 ms, max: 280 ms}}
    of: count
    equals: 1
  - claim: Without a delayed read-out, the walk's DACF has no rebound around 150 ms.
    step: dacf
    column: dacf
    where: {source: [saw, ds, da], lag: {min: 130 ms, max: 170 ms}}
    between: [-0.4, 0.1]
  - claim: With a delayed read-out it has one.
    step: dacf.peak
    column: dacf
    where: {source: [dr, dar]}
    between: [0.15, 1]
  - claim: In a potential that is steeper vertically, the vertical oscillation is the stronger.
    step: axes
    column: lower
    between: [0.1, 1]

values:
  drift_short: {step: drift_exponents, column: alpha, where: {axis: xy, range: short}}
  drift_long: {step: drift_exponents, column: alpha, where: {axis: xy, range: long}, decimals: 2}
  drift_x: {step: drift_dacf.peak, column: lag, where: {axis: x}, of: mean, unit: ms, decimals: 0}
  drift_y: {step: drift_dacf.peak, column: lag, where: {axis: y}, of: mean, unit: ms, decimals: 0}
  ndf_x: {step: dacf.peak, column: lag, where: {source: ndf, axis: x}, unit: ms}
  ndf_y: {step: dacf.peak, column: lag, where: {source: ndf, axis: y}, unit: ms}
  dr_x: {step: dacf.peak, column: lag, where: {source: dr, axis: x}, unit: ms}
  dar_x: {step: dacf.peak, column: lag, where: {source: dar, axis: x}, unit: ms}
  least_raw: {step: raw_exponents, column: alpha, where: {axis: xy, source: [ndf, saw, dr, dar]}, of: min, decimals: 2}
  most_raw: {step: raw_exponents, column: alpha, where: {axis: xy, source: [ndf, saw, dr, dar]}, of: max, decimals: 2}
  ds_raw: {step: raw_exponents, column: alpha, where: {axis: xy, source: ds}, decimals: 2}
  da_raw: {step: raw_exponents, column: alpha, where: {axis: xy, source: da}, decimals: 2}
  filter_alone: {step: memoryless_exponents, column: alpha, where: {axis: xy}, decimals: 2}
  dar_jumps: {step: jump_rates, column: count, where: {source: dar.microsaccades}, decimals: 0}
  dr_jumps: {step: jump_rates, column: count, where: {source: dr.microsaccades}, decimals: 0}
  saw_jumps: {step: jump_rates, column: count, where: {source: saw.microsaccades}, decimals: 0}
  jump_time: {step: jump_rates, column: duration, where: {source: dar.microsaccades}, unit: s}
  height_difference: {step: axes, column: difference, interval: [lower, upper], decimals: 2}
  saw_rate: {step: jump_rates, column: rate, where: {source: saw.microsaccades}, decimals: 2}
  tilted_x: {step: tilted_dacf.peak, column: lag, where: {axis: x}, unit: ms}
  tilted_y: {step: tilted_dacf.peak, column: lag, where: {axis: y}, unit: ms}
  height_x: {step: tilted_dacf.peak, column: dacf, where: {axis: x}, decimals: 2}
  height_y: {step: tilted_dacf.peak, column: dacf, where: {axis: y}, decimals: 2}

report:
  - when: {data: sample}
    text: |
      The recordings in the first section are simulated too, by a model with delayed feedback, so they are no evidence for
      any of the walks. To set the walks beside real recordings, run the pipeline with --set data=FOLDER.

  - section: What a model must reproduce
    text: |
      In the recordings, the mean squared displacement (MSD) of drift grew as lag to the power {drift_short} from 2 to 12 ms, and to
      the power {drift_long} from 120 to 1200 ms. The displacement autocorrelation function (DACF) had its first peak at {drift_x}
      horizontally and {drift_y} vertically, on average over the subjects ({recorded}).
  - name: recorded
    figure: drift_dacf
    caption: DACF of the recorded drift of the ${eye} eye, without microsaccades. Dots mark the first peaks.

  - section: Six models
    text: |
      Nonlinear delayed feedback (ndf) oscillates, with peaks at {ndf_x} and {ndf_y} for its delays of 70 and 40 ms, but makes no
      microsaccades. The self-avoiding walk (saw) makes {saw_rate} of them per second, but does not oscillate. Delaying its state of
      activation (ds) or the site that it activates (da) does not change that. Delaying the site at which it reads the activation
      does: the horizontal DACF peaks at {dr_x} with that delay alone (dr), and at {dar_x} with both sites delayed (dar).
      {model_dacf} and {model_msd} show the curves, and {alphas} the exponents. Smoothing alone gives a walk without memory
      a short-lag exponent of {filter_alone}, so the smoothed exponents overstate persistence. Unsmoothed, where that walk has 1,
      ds had {ds_raw} and da {da_raw}, so they are not persistent at all, and the other models had {least_raw} to {most_raw}.

      The microsaccades contradict the paper. It reports that thresholds of 15 to 20 give dr and dar a rate similar to that of saw.
      At 17, the number of jumps in {jump_time} was {dar_jumps} for dar and {dr_jumps} for dr, against {saw_jumps} for saw ({rates}).
      So the walks that oscillate do not account for microsaccades.
  - name: model_dacf
    figure: dacf
    facets: [source]
    per_row: 3
    caption: DACF of the smoothed models, as in Fig. 5 of Herrmann et al. (2017). Dots mark the first peaks, however slight.
  - name: model_msd
    figure: msd
    where: {axis: xy}
    facets: [source]
    label: model
    per_row: 3
    overlay:
      - {figure: drift_msd, where: {axis: xy}, label: recorded drift}
    caption: Two-dimensional MSD of the smoothed models, beside that of the recorded drift. The models' unit is arbitrary, so compare the slopes and not the heights.
  - name: alphas
    table: exponent_table
    where: {axis: xy}
    columns: [source, short, long]
    headers: {source: Model, short: "α, 2–12 ms", long: "α, 120–1200 ms"}
    caption: Scaling exponents of the two-dimensional MSD.
  - name: rates
    table: jump_rates
    headers: {source: Model, count: Jumps}
    digits: 3
    caption: The walks' microsaccades.

  - section: The length of the delay
    text: |
      In the walks, a longer delay strengthens the oscillation but changes its period little ({delay_curves}).
  - name: delay_curves
    per_row: 2
    share_axes: false
    caption: Horizontal MSD (a, b) and DACF (c, d) of the walks with a delayed read-out, as in their Fig. 6.
    panels:
      - {figure: delay_msd, where: {axis: x, variant: dr}, title: dr}
      - {figure: delay_msd, where: {axis: x, variant: dar}, title: dar}
      - {figure: delay_dacf, where: {axis: x, variant: dr}, title: dr}
      - {figure: delay_dacf, where: {axis: x, variant: dar}, title: dar}

  - section: An anisotropic potential
    text: |
      With slopes of 0.9 horizontally and 1.1 vertically, the DACF of dar peaks at {tilted_x} horizontally and {tilted_y} vertically,
      with heights of {height_x} and {height_y} ({anisotropy}). Trial by trial, the vertical peak was higher by {height_difference}
      (mean and 95 % confidence interval).
  - name: anisotropy
    share_axes: false
    caption: MSD (a) and DACF (b) of the walk dar in an anisotropic potential, as in their Fig. 7.
    panels:
      - {figure: tilted_msd}
      - {figure: tilted_dacf}
