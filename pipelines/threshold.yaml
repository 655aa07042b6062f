# yaml-language-server: $schema=../schemas/pipeline.schema.json
#
# Choosing the threshold of the microsaccade detector with surrogate data, after Engbert & Mergenthaler (2006).
# docs/surrogates.md explains the test.
#
#   fixpipe run pipelines/threshold.yaml                     # simulated observers
#   fixpipe run pipelines/threshold.yaml --set data=FOLDER   # your files, named like f01.001.dat
fixpipe: 1
extends: common/recordings.yaml   # gives the step gaze
title: Microsaccade rate and the detection threshold
seed: 1

params:
  data: simulated
  threshold: 5      # the one to be judged; it must be in the sweep below
  surrogates: 39    # p is at least 1 / (surrogates + 1)

steps:
  gaze:
    choose: "${data}"
    simulated: {use: model.recording, subjects: 3, trials: 3, duration: 10 s}
    otherwise: {}   # the files, as common/recordings.yaml reads them
  padded: {use: filter.pad_gaps, from: gaze, margin: 100 ms}

  microsaccades:
    use: detect.engbert_kliegl
    from: padded
    min_duration: 6 ms
    max_gap: 0 ms   # so that rates count only the time in which the eyes were seen
    sweep: {threshold: [2, 2.5, 3, 4, 5, 6, 8, 10, 12]}
  rate: {use: estimate.rate, from: microsaccades}

  # Each surrogate goes through the detector, at every threshold, and through the rate.
  test: {use: test.surrogate, statistic: rate, column: rate, replace: padded, with: aaft, count: "${surrogates}"}

  truth:
    choose: "${data}"
    simulated: {use: estimate.rate, from: gaze.microsaccades}
    otherwise: none

expect:
  - claim: At the chosen threshold, every subject has a rate that is usual for fixation.
    step: rate
    column: rate
    where: {threshold: "${threshold}"}
    between: [0.1 Hz, 5 Hz]
  - claim: At a threshold of 5, every simulated observer has more microsaccades than the surrogates.
    when: {data: simulated}
    step: test
    column: p
    where: {threshold: 5}
    between: [0, 0.05]

values:
  observed: {step: test, column: observed, where: {threshold: "${threshold}"}, of: mean, spread: sd, decimals: 2}
  chance: {step: test, column: null_mean, where: {threshold: "${threshold}"}, of: mean, spread: sd, decimals: 2}
  above: {step: test, where: {threshold: "${threshold}", p: {max: 0.05}}, of: count}
  subjects: {step: test, where: {threshold: "${threshold}"}, of: count}

report:
  - when: {data: simulated}
    text: |
      The recordings in this report are simulated. They show what the analysis does, and are no evidence about human eyes.
      To analyse real recordings, run the pipeline with --set data=FOLDER.

  - section: Rate against threshold
    text: |
      A low threshold finds events in mere noise, and a high one misses small microsaccades. Surrogates tell how many events
      chance would give: they have the same sample-to-sample displacements as the recording and roughly the same spectrum, in a new order.
      A good threshold lies where the observed rate changes little and is furthest above the surrogates' ({curves}).

      At a threshold of ${threshold}, the rate was {observed} per second in the recordings and {chance} in their surrogates
      (mean ± SD over subjects). It was above the surrogates' at p ≤ 0.05 in {above} of {subjects} subjects ({chosen}).
      The surrogates also hold the fast samples of the real microsaccades, so their rate overstates that of false alarms.
  - name: curves
    figure: test
    x_axis: {label: Threshold (× velocity noise)}
    y_axis: {log: true}
    caption: Microsaccade rate against the detection threshold, in the recordings and in ${surrogates} amplitude-adjusted surrogates of them. A rate of 0 has no place on the logarithmic axis.
  - name: chosen
    table: test
    where: {threshold: "${threshold}"}
    caption: Rates in the recordings and in their surrogates at the chosen threshold.
  - when: {data: simulated}
    text: "{truth} gives the rates that the detector should find."
    name: truth
    table: truth
    headers: {count: Microsaccades}
    caption: The microsaccades that were simulated.
