# yaml-language-server: $schema=../schemas/pipeline.schema.json
#
# Microsaccades in a cueing experiment: from EyeLink files and a behavioural table to tests and figures.
#
#   fixpipe run pipelines/cueing.yaml                     # a simulated experiment
#   fixpipe run pipelines/cueing.yaml --set data=FOLDER   # your files, as the params below describe them
fixpipe: 1
title: Microsaccades after a spatial cue
markup: true
seed: 2

params:
  data: simulated
  files: s{subject}.asc*     # with TRIALID messages, and the conditions as TRIAL_VAR
  message: CUE_ONSET         # marks the cue
  behaviour: behaviour.csv   # beside the recordings, with subject, trial, correct (1 or 0) and rt (ms); or none
  side: side                 # the trial variable that says where the cue pointed: left or right
  condition: load            # the one whose two levels are compared
  first: low
  second: high
  factor: cue                # the second factor of the ANOVA
  rebound: [250 ms, 550 ms]  # choose it before you see the data
  detector: engbert_kliegl   # or network

steps:
  # Reading. Only these steps differ between simulated and real data.
  gaze:
    choose: ${data}
    simulated: {use: model.experiment}
    otherwise: {use: read.gaze, path: "${data}/${files}", trials: true}
  cues:
    choose: ${data}
    simulated: {use: select, from: gaze.cues, where: {}}
    otherwise: {use: read.events, path: "${data}/${files}", trials: true, kind: messages, match: "${message}"}
  variables:
    choose: ${data}
    simulated: {use: select, from: gaze.variables, where: {}}
    otherwise: {use: read.table, path: "${data}/${files}", trials: true}
  behaviour:
    choose: ${data}
    simulated: {use: select, from: gaze.behaviour, where: {}}
    otherwise:
      choose: ${behaviour}
      none: none
      otherwise: {use: read.table, path: "${data}/${behaviour}", keys: [subject, trial]}
  labelled: {use: label, from: gaze, table: variables, columns: ["${side}", "${condition}", "${factor}"]}

  # Exclusions. Each reason becomes a column of the report's table of trials.
  answered:
    choose: ${behaviour}
    none: {use: select, from: labelled, where: {}}
    otherwise: {use: select, from: labelled, table: behaviour, if: correct == 1 and rt < 600, reason: wrong or slow}
  blinks: {use: detect.blinks, from: answered}
  open_eyes: {use: select, from: answered, without: blinks, reason: blink}
  saccades:
    choose: ${detector}
    engbert_kliegl: {use: detect.engbert_kliegl, from: open_eyes, threshold: 6, min_duration: 8 ms}
    network: {use: detect.network, from: open_eyes}
  large_saccades: {use: select, from: saccades, if: amplitude > 1.5 deg}
  microsaccades: {use: select, from: saccades, without: large_saccades, reason: large saccade}

  # The rate over time, and whether the conditions differ anywhere in it.
  locked: {use: segment.around, from: microsaccades, events: cues, window: [-500 ms, 1 s]}
  rate: {use: estimate.rate, from: locked, bin: 20 ms, smooth: 100 ms, by: [subject, "${condition}"]}
  cluster_test:
    use: test.permutation
    from: rate
    column: rate
    between: ${condition}
    levels: ["${first}", "${second}"]
    paired: true
    along: time
    adjust: cluster

  # The rate in the rebound, by both factors.
  rebound: {use: segment.around, from: microsaccades, events: cues, window: "${rebound}"}
  cells: {use: estimate.rate, from: rebound, by: [subject, "${condition}", "${factor}"]}
  anova: {use: test.anova, from: cells, column: rate, within: ["${condition}", "${factor}"]}

  # Directions in the rebound. Trials with a cue to the left are mirrored, so that 0 deg is the cued side.
  mirrored:
    use: compute
    from: rebound
    columns: {angle: "atan2(dy, if(${side} == 'right', dx, -dx))"}
    keys: {heading: "if(abs(angle) < 90 deg, 'toward', 'away')"}
  bias: {use: estimate.rate, from: mirrored, by: [subject, heading]}
  toward: {use: test.t, from: bias, column: rate, between: heading, levels: [toward, away], paired: true}
  own_direction: {use: test.circular, from: mirrored, column: angle, by: [subject], pool: [heading]}
  direction: {use: test.circular, from: own_direction, column: mean}

  # The effect of the condition again, at other thresholds of the velocity detector.
  swept: {use: detect.engbert_kliegl, from: open_eyes, min_duration: 8 ms, sweep: {threshold: [4, 5, 6, 7, 8]}, save: none}
  swept_kept: {use: select, from: swept, without: large_saccades, save: none}
  swept_rebound: {use: segment.around, from: swept_kept, events: cues, window: "${rebound}", save: none}
  swept_rate: {use: estimate.rate, from: swept_rebound, by: [subject, "${condition}"]}
  robustness: {use: test.t, from: swept_rate, column: rate, between: "${condition}", levels: ["${first}", "${second}"], paired: true}

expect:
  - claim: The time course of the rate differs between the conditions.
    step: cluster_test
    column: p_adjusted
    of: min
    between: [0, 0.05]
  - claim: The rebound depends on ${condition}.
    step: anova
    column: p
    where: {effect: "${condition}"}
    between: [0, 0.05]
  - claim: The rebound also depends on ${factor}.
    step: anova
    column: p
    where: {effect: "${factor}"}
    between: [0, 0.05]
  - claim: More microsaccades go toward the cued side than away from it.
    step: toward
    column: lower
    between: [0, .inf]
  - claim: The subjects share a mean direction.
    step: direction
    column: p
    between: [0, 0.05]
  - claim: At every threshold from 4 to 8, the rebound is higher in the first condition.
    step: robustness
    column: lower
    between: [0, .inf]

values:
  subjects: {step: own_direction, of: count}
  events: {step: microsaccades, of: count}
  amplitude: {step: microsaccades, column: amplitude, of: median, unit: deg, digits: 2}
  cluster_result: {step: cluster_test.clusters, format: test}
  rate_first: {step: cells, column: rate, where: {"${condition}": "${first}"}, of: mean, unit: Hz, decimals: 2}
  rate_second: {step: cells, column: rate, where: {"${condition}": "${second}"}, of: mean, unit: Hz, decimals: 2}
  condition_test: {step: anova, where: {effect: "${condition}"}, format: test}
  factor_test: {step: anova, where: {effect: "${factor}"}, format: test}
  interaction_test: {step: anova, where: {effect: "${condition}:${factor}"}, format: test}
  rate_toward: {step: bias, column: rate, where: {heading: toward}, of: mean, spread: sem, unit: Hz, decimals: 2}
  rate_away: {step: bias, column: rate, where: {heading: away}, of: mean, spread: sem, unit: Hz, decimals: 2}
  toward_test: {step: toward, format: test}
  mean_direction: {step: direction, column: mean, unit: deg, decimals: 1}
  direction_test: {step: direction, format: test}
  least_effect: {step: robustness, column: difference, of: min, decimals: 2}
  greatest_effect: {step: robustness, column: difference, of: max, unit: Hz, decimals: 2}
  worst_p: {step: robustness, column: p, of: max, format: p}

report:
  - section: Microsaccade rate
    text: |
      The trials that were kept ({exclusions}) held {events} microsaccades of {subjects} subjects, with a median amplitude of {amplitude}.
      {time_course} shows their rate around the cue. A cluster test of its time course with ${first} against ${second} ${condition}
      gave {cluster_result} ({cluster_table}).
  - name: time_course
    caption: Microsaccades around the cue. (a) Onsets in each trial of all subjects. (b) Rate by ${condition}.
    width: 170 mm
    panels:
      - {plot: locked, style: raster, series: "${condition}", x_axis: {label: Time from cue, unit: ms}}
      - plot: rate
        x: time
        y: rate
        average: subject
        within: true
        test: cluster_test
        levels: {"${condition}": {order: ["${first}", "${second}"], names: ["${first} ${condition}", "${second} ${condition}"]}}
        x_axis: {label: Time from cue, unit: ms}
        y_axis: {label: Microsaccade rate (Hz), min: 0}
  - name: cluster_table
    table: cluster_test.clusters
    caption: Clusters of the difference in rate, ${first} minus ${second} ${condition}. Their ends are no estimate of when an effect begins or ends.

  - section: The rebound
    text: |
      In the rebound, the rate was {rate_first} with ${first} ${condition} and {rate_second} with ${second} ${condition} ({conditions}a).
      A repeated-measures ANOVA gave {condition_test} for ${condition}, {factor_test} for ${factor},
      and {interaction_test} for their interaction.

      Microsaccades went toward the cued side at {rate_toward} and away from it at {rate_away} (mean ± SEM), {toward_test} ({conditions}b).
      The subjects' mean directions averaged {mean_direction} from the cued side, {direction_test} ({conditions}c).
  - name: conditions
    caption: >-
      Microsaccades in the rebound. (a) Rate by ${factor} and ${condition}. (b) Rate toward and away from the cued side.
      (c) Directions of all subjects' microsaccades, with the cued side at 0°.
    width: 170 mm
    per_row: 3
    aspect: 1
    panels:
      - {plot: cells, x: "${factor}", y: rate, series: "${condition}", average: subject, style: bars, within: true, y_axis: {label: Microsaccade rate (Hz)}}
      - plot: bias
        x: heading
        y: rate
        average: subject
        style: bars
        within: true
        test: toward
        levels: {heading: {order: [toward, away], colours: [green, purple], names: [toward, away]}}
        y_axis: {label: Microsaccade rate (Hz)}
      - {plot: mirrored, x: angle, series: heading, x_axis: {label: Direction from the cued side}}

  - section: Does the threshold matter?
    text: |
      At velocity thresholds from 4 to 8, the rebound with ${first} minus that with ${second} ${condition} ranged from {least_effect}
      to {greatest_effect} (largest {worst_p}; {thresholds}).
  - name: thresholds
    plot: swept_rate
    x: threshold
    y: rate
    series: ${condition}
    average: subject
    style: lines
    within: true
    spread: ci
    width: 85 mm
    x_axis: {label: Threshold (× velocity noise)}
    y_axis: {label: Microsaccade rate (Hz), min: 0}
    caption: The rate in the rebound at each threshold of the detector.
