# yaml-language-server: $schema=../schemas/pipeline.schema.json
#
# Pupil size and gaze position around an event, by condition, from EyeLink files.
#
#   fixpipe run pipelines/pupil.yaml                     # a simulated experiment
#   fixpipe run pipelines/pupil.yaml --set data=FOLDER   # your files, as the params below describe them
fixpipe: 1
title: Pupil size and gaze after a cue
markup: true
seed: 1

params:
  data: simulated
  files: s{subject}.asc*       # with TRIALID messages, and the conditions as TRIAL_VAR
  message: CUE_ONSET           # marks the event
  condition: load              # the trial variable whose two levels are compared in pupil size
  first: high
  second: low
  side: side                   # the one that says where the cue pointed: left or right
  window: [-500 ms, 1.2 s]
  baseline: [-200 ms, 0 s]
  response_start: 700 ms       # where the dilation is measured; choose it before you see the data
  response_end: 1100 ms
  detector: engbert_kliegl     # or network

steps:
  # Reading. Only these steps differ between simulated and real data.
  gaze:
    choose: ${data}
    simulated: {use: model.experiment, repeats: 3, blinks: 30 %}
    otherwise: {use: read.gaze, path: "${data}/${files}", trials: true, pupil: true}
  cues:
    choose: ${data}
    simulated: {use: select, from: gaze.cues, where: {}}
    otherwise: {use: read.events, path: "${data}/${files}", trials: true, kind: messages, match: "${message}"}
  variables:
    choose: ${data}
    simulated: {use: select, from: gaze.variables, where: {}}
    otherwise: {use: read.table, path: "${data}/${files}", trials: true}
  labelled: {use: label, from: gaze, table: variables, columns: ["${condition}", "${side}"]}

  # A turned eye shows the camera a smaller pupil, so trials with a large saccade go.
  saccades:
    choose: ${detector}
    engbert_kliegl: {use: detect.engbert_kliegl, from: labelled, threshold: 6, min_duration: 8 ms}
    network: {use: detect.network, from: labelled}
  large_saccades: {use: select, from: saccades, if: amplitude > 1.5 deg}
  steady: {use: select, from: labelled, without: large_saccades, reason: large saccade}

  # Blinks are bridged before the epochs are cut, so that one at an epoch's edge has neighbours.
  pupil_filled: {use: filter.interpolate, from: steady, of: pupil, margin: 50 ms}
  filled: {use: filter.interpolate, from: pupil_filled, of: position, margin: 50 ms}
  epochs: {use: segment.around, from: filled, events: cues, window: "${window}"}

  pupil: {use: estimate.time_course, from: epochs, of: pupil, baseline: "${baseline}", bin: 20 ms, by: [subject, "${condition}"], pool: [eye]}
  pupil_test:
    use: test.permutation
    from: pupil
    column: mean
    between: ${condition}
    levels: ["${first}", "${second}"]
    paired: true
    along: time
    adjust: cluster

  late: {use: select, from: pupil, where: {centre: {min: "${response_start}", max: "${response_end}"}}, save: none}
  dilation: {use: table.summarize, from: late, column: mean, by: [subject, "${condition}"]}
  dilation_test: {use: test.t, from: dilation, column: mean, between: "${condition}", levels: ["${first}", "${second}"], paired: true}

  position: {use: estimate.time_course, from: epochs, of: x, baseline: "${baseline}", bin: 20 ms, by: [subject, "${side}"], pool: [eye]}
  position_test:
    use: test.permutation
    from: position
    column: mean
    between: ${side}
    levels: [right, left]
    paired: true
    along: time
    adjust: cluster

expect:
  - claim: The time course of pupil size differs between the conditions.
    step: pupil_test
    column: p_adjusted
    of: min
    between: [0, 0.05]
  - claim: The pupil dilates more in the first condition.
    step: dilation_test
    column: lower
    between: [0, .inf]
  - claim: Gaze position depends on the cued side.
    step: position_test
    column: p_adjusted
    of: min
    between: [0, 0.05]

values:
  subjects: {step: dilation_test, column: n}
  pupil_result: {step: pupil_test.clusters, format: test}
  dilation_first: {step: dilation, column: mean, where: {"${condition}": "${first}"}, of: mean, spread: sem, decimals: 1}
  dilation_second: {step: dilation, column: mean, where: {"${condition}": "${second}"}, of: mean, spread: sem, decimals: 1}
  dilation_result: {step: dilation_test, format: test}
  position_result: {step: position_test.clusters, format: test}
  largest_shift: {step: position_test, column: difference, of: max, unit: arcmin, decimals: 1}

report:
  - section: Blinks
    text: Trials with a blink were kept, and the blink was interpolated ({blinks}). {exclusions} counts the trials that were left out.
  - name: blinks
    figure: pupil_filled
    width: 170 mm
    per_row: 3
    y_axis: {label: Pupil size (a.u.)}
    caption: Pupil size in trials with a blink, before and after interpolation.

  - section: Pupil size
    text: |
      {pupil_size}a shows the pupil's response in {subjects} subjects. A cluster test of its time course with ${first} against ${second} ${condition}
      gave {pupil_result} ({pupil_table}). From ${response_start} to ${response_end} after the cue, the pupil had changed by
      {dilation_first} units with ${first} ${condition} and by {dilation_second} with ${second} ${condition} (mean ± SEM), {dilation_result} ({pupil_size}b).
  - name: pupil_size
    caption: Pupil size by ${condition}, in the tracker's units. (a) Time course. (b) Mean from ${response_start} to ${response_end}.
    width: 170 mm
    panels:
      - plot: pupil
        x: time
        y: mean
        average: subject
        within: true
        test: pupil_test
        levels: {"${condition}": {order: ["${first}", "${second}"], names: ["${first} ${condition}", "${second} ${condition}"]}}
        x_axis: {label: Time from cue, unit: ms}
        y_axis: {label: Pupil size change (a.u.)}
      - {plot: dilation, x: "${condition}", y: mean, average: subject, style: bars, within: true, test: dilation_test, y_axis: {label: Pupil size change (a.u.)}}
  - name: pupil_table
    table: pupil_test.clusters
    caption: Clusters of the difference in pupil size, ${first} minus ${second} ${condition}. Their ends are no estimate of when an effect begins or ends.

  - section: Gaze position
    text: |
      After a cue to the right, gaze lay up to {largest_shift} further right than after a cue to the left ({gaze_position}).
      A cluster test of the two time courses gave {position_result}.
  - name: gaze_position
    plot: position
    x: time
    y: mean
    average: subject
    within: true
    test: position_test
    width: 85 mm
    levels: {"${side}": {order: [left, right], colours: [green, purple], names: [cue left, cue right]}}
    x_axis: {label: Time from cue, unit: ms}
    y_axis: {label: Horizontal gaze shift, unit: arcmin}
    caption: Horizontal gaze position by cued side. Rightwards is positive.
