# yaml-language-server: $schema=../schemas/pipeline.schema.json
#
# Excess synchrony between burst-tonic neurons, against eye position and distance: Dale & Cullen (2015), Figs 1-4.
# docs/papers/dale-cullen-2015.md says what is reproduced, and how to put in other recordings.
#
#   fixpipe run pipelines/synchrony.yaml                     # a simulated array of eight units
#   fixpipe run pipelines/synchrony.yaml --set data=FOLDER   # your eye.csv, spikes.csv and units.csv
fixpipe: 1
title: Synchrony and the encoding of eye position
seed: 1

params:
  data: simulated
  eye_file: ${data}/eye.csv         # columns time (ms) and x (deg, positive towards the recorded side)
  spike_file: ${data}/spikes.csv    # columns unit and time (s)
  unit_file: ${data}/units.csv      # columns unit and depth (µm along the array)
  first: 1                          # the figures show this unit,
  near: 2                           # a neighbour
  far: 8                            # and a distant one, both later in the order of names
  example: [0 s, 6 s]               # the stretch whose traces are shown
  units: 8                          # of the simulation
  duration: 450 s
  shared_slope: 0.2                 # 0 simulates motoneurons, whose synchrony does not depend on position

steps:
  gaze:
    choose: ${data}
    simulated: {use: model.burst_tonic, units: "${units}", duration: "${duration}", shared_slope: "${shared_slope}"}
    otherwise: {use: read.gaze, path: "${eye_file}", columns: {time: time, x: x}, time_unit: ms, unit: deg}
  spikes:
    choose: ${data}
    simulated: {use: select, from: gaze.spikes, where: {}, save: none}
    otherwise: {use: read.events, path: "${spike_file}", keys: {unit: unit}, columns: {onset: time}, time_unit: s, save: none}
  array:
    choose: ${data}
    simulated: {use: select, from: gaze.units, where: {}}
    otherwise: {use: read.table, path: "${unit_file}", keys: {unit: unit}}

  saccades: {use: detect.threshold, from: gaze, velocity: 20 deg/s}
  fixations: {use: segment.between, from: gaze, events: saccades, margin: 50 ms, min_duration: 300 ms}

  # Figs 1 and 2A: what each unit encodes.
  example_gaze: {use: segment.crop, from: gaze, window: "${example}"}
  example_units: {use: select, from: spikes, where: {unit: ["${first}", "${near}"]}, save: none}
  firing: {use: estimate.firing_rate, from: example_units, fixations: example_gaze, sd: 10 ms}
  tuning: {use: estimate.tuning, from: spikes, fixations: fixations}

  # Figs 2B and 3: coincidences beyond those that the rates explain.
  synchrony: {use: estimate.synchrony, from: spikes, fixations: fixations, units: array}
  by_position: {use: table.summarize, from: synchrony, column: excess, by: [position]}
  trend: {use: fit.line, from: by_position, x: position, y: mean}

  # Fig. 4: the decay with distance, at three eye positions.
  three: {use: select, from: synchrony, where: {position: ["-15", "0", "15"]}, save: none}
  by_distance: {use: table.summarize, from: three, column: excess_percent, by: [position, distance]}
  decay: {use: fit.decay, from: three, x: distance, y: excess_percent, by: [position]}

expect:
  - claim: Every unit's rate rises with ipsilateral eye position.
    when: {data: simulated}
    step: tuning
    column: slope
    between: [0.5, 5]
  - claim: The rates of every pair are therefore correlated.
    when: {data: simulated}
    step: tuning.pairs
    column: r
    between: [0.6, 1]
  - claim: Neighbours have significant excess synchrony at contralateral positions.
    when: {data: simulated}
    step: synchrony
    column: significant
    where: {distance: "50", position: {max: -10 deg}}
    of: mean
    between: [0.9, 1]
  # It falls a little in any case, since more bins are already full at higher rates.
  - claim: Excess synchrony falls with ipsilateral position, as simulated.
    when: {data: simulated, shared_slope: 0.2}
    step: trend
    column: slope
    between: [-0.15, -0.06]
  - claim: It decays with distance, over about the 150 µm that were simulated.
    when: {data: simulated}
    step: decay
    column: tau
    where: {position: "-15"}
    between: [110, 200]

values:
  unit_count: {step: tuning, of: count}
  pair_count: {step: tuning.pairs, of: count}
  fixation_count: {step: tuning, column: n, of: max}
  sensitivity: {step: tuning, column: slope, of: mean, spread: sd, decimals: 1}
  signal: {step: tuning.pairs, column: r2, of: mean, spread: sd, decimals: 2}
  significant: {step: synchrony, column: significant, where: {position: "0"}, of: sum}
  contra: {step: by_position, column: mean, error: sem, where: {position: "-15"}, decimals: 1}
  ipsi: {step: by_position, column: mean, error: sem, where: {position: "15"}, decimals: 1}
  slope: {step: trend, column: slope, error: slope_error, decimals: 3}
  slope_p: {step: trend, column: p, format: p}

report:
  - when: {data: simulated}
    text: |
      The eye positions and spikes in this report are simulated, with shared spikes put in at a known rate. They show that
      the analysis recovers it, and are no evidence about real neurons. To analyse recordings, run the pipeline with --set data=FOLDER.
  - text: |
      FixPipe's neural analyses have been checked on simulations and on one pair of motor cortex units only, not on
      recorded oculomotor neurons. Positive eye positions, to the right, are taken to be ipsilateral.

  - section: Rate and eye position
    text: |
      {traces} shows the eye and the firing rates of two of the {unit_count} units. Over {fixation_count} fixations, rates changed by {sensitivity} spikes/s
      per degree of eye position (mean ± SD; {tunings}); Dale and Cullen (2015) report 2.5 ± 1.0 in the nucleus prepositus. Units that encode the
      same position have correlated rates, here with R² = {signal} over {pair_count} pairs ({signals}).
  - name: traces
    caption: (a) Eye position and (b, c) the smoothed firing rates of two units, as in Fig. 1 A1 of Dale and Cullen (2015).
    per_row: 1
    aspect: 0.2
    panels: [{figure: example_gaze, label: eye}, {figure: firing}]
  - name: tunings
    figure: tuning
    per_row: 4
    caption: Mean rate against eye position, as in their Fig. 1 A2. Each dot is a fixation.
  - name: signals
    aspect: 0.7
    panels: [{figure: tuning.pairs}, {plot: tuning.pairs, x: r}]
    caption: (a) For each pair, the regression of one unit's rate on the other's across fixations, as in their Fig. 2A. (b) Its correlation.

  - section: Synchrony and eye position
    text: |
      Two units that fire fast also coincide often by chance. Pairing different fixations at the same eye position keeps the rates and
      measures that chance level; excess synchrony is what lies above it at zero lag ({correlograms}). With the eye straight ahead it lay beyond two
      standard deviations of the shuffles in {significant} of {pair_count} pairs, where one in twenty would by chance.

      Averaged over pairs, the excess was {contra} coincidences/s at −15° and {ipsi} at +15° (mean ± SEM; {positions}). Across positions it changed by {slope}
      per degree ({slope_p}). Pairs that share a unit are not independent, so errors over pairs are only a guide.
      A slight fall needs no change in synchrony: at higher rates, more bins already hold a spike and cannot gain a shared one.
  - name: correlograms
    figure: synchrony.correlogram
    where: {unit_a: "${first}", unit_b: ["${near}", "${far}"], position: ["-15", "0", "15"]}
    caption: >-
      Coincidences against lag for a near pair (a–c) and a far pair (d–f) at three eye positions, as in their Figs 2B and 3A, B.
      The band is the expected rate ± 2 SD of the shuffles at zero lag.
  - name: positions
    per_row: 2
    aspect: 0.7
    share_axes: false
    panels: [{figure: synchrony}, {figure: synchrony.sides}]
    caption: >-
      (a) Expected and (b) excess coincidences against eye position, mean ± SEM over pairs. (c, d) The same for each pair, in the rightmost quarter
      of the positions against the leftmost; the line marks equality. As in their Fig. 3.

  - section: Synchrony and distance
    text: |
      {distances} gives excess synchrony as a percentage of the pair's spikes, against the distance between the units. {decays} lists
      the exponentials fitted to it. Dale and Cullen found 7.2, 6.3 and 3.2 % for neighbouring units at contralateral, central and ipsilateral positions.
  - name: distances
    figure: decay
    per_row: 3
    caption: Excess synchrony of each pair against distance, with the fitted exponential, as in their Fig. 4.
  - name: decays
    table: decay
    columns: [position, amplitude, tau, tau_error, r2, n]
    headers: {amplitude: At distance 0, tau: Length constant, tau_error: Its standard error, n: Pairs}
    caption: The decay of excess synchrony with distance.
