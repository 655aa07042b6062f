# yaml-language-server: $schema=../schemas/pipeline.schema.json
#
# Drift as diffusion in the oculomotor integrator: Ben-Shushan, Shaham, Joshua & Burak (2022), Figs 3-5.
# The circuit has the paper's size. docs/papers/ben-shushan-2022.md says what is reproduced and where it departs.
#
#   fixpipe run pipelines/integrator.yaml
#   fixpipe run pipelines/integrator.yaml --set trials=100 --set control_trials=100   # as many trials as the paper
#   fixpipe run pipelines/integrator.yaml --set measured=msd.csv                      # beside a measured MSD
fixpipe: 1
title: Drift from spiking noise in the oculomotor integrator
seed: 1

params:
  trials: 50              # with and without feedback
  control_trials: 30      # of the models without central noise
  neurons: 30000          # on each side of the integrator
  time_step: 0.5 ms       # the model's default of 0.2 ms gives the same statistics
  measured: none          # a table with the columns lag (s) and msd (deg2), horizontal and free of measurement noise
  measured_by: [monkey]   # its columns that tell curves apart; [] for a single curve

steps:
  # Fig. 5: the whole model. Pursuit at the end of each trial gives the motoneuron fits a large movement.
  # The two models have one seed, so they share their circuit and start from the same noise.
  gaze:
    use: model.oculomotor
    seed: 1
    trials: ${trials}
    neurons: ${neurons}
    time_step: ${time_step}
    duration: 2.1 s
    pursuit: {start: 1.5 s, velocity: 20 deg/s}
  fixations: {use: segment.crop, from: gaze, window: [50 ms, 1.5 s]}

  # Fig. 4: without visual feedback, the integrator diffuses freely.
  open_loop: {use: model.oculomotor, seed: 1, trials: "${trials}", neurons: "${neurons}", time_step: "${time_step}", duration: 1.5 s, feedback: 0, recorded: 0}
  integrator_msd: {use: estimate.msd, from: open_loop.integrator, max_lag: 1 s}
  integrator_slope: {use: estimate.scaling, from: integrator_msd, ranges: {long: [100 ms, 1 s]}}
  no_feedback: {use: segment.crop, from: open_loop, window: [50 ms, 1.5 s]}

  # Fig. 3b: the irregularity of 2,000 motoneurons under a noiseless command.
  peripheral: {use: model.oculomotor, integrator: static, motoneurons: 2000, recorded: 0, trials: "${control_trials}", time_step: "${time_step}", duration: 2 s}

  models: {use: stack, from: [fixations, no_feedback, peripheral]}
  msd: {use: estimate.msd, from: models, max_lag: 1 s}
  slopes: {use: estimate.scaling, from: msd, ranges: {short: [20 ms, 100 ms], long: [500 ms, 1 s]}}
  measured: {choose: "${measured}", none: none, otherwise: {use: read.table, path: "${measured}"}}

  # Fig. 3a: a search coil's noise, about 0.001 deg2, is added and then taken off the MSD again.
  coil: {use: noise.add, from: fixations, white: 0.03 deg}
  coil_msd: {use: estimate.msd, from: coil, max_lag: 1 s}
  cleaned_msd: {use: noise.subtract, from: coil_msd}

  # Fig. 5e, f: the analysis of pipelines/central-source.yaml, on the model.
  fit: {use: fit.motoneuron, from: gaze, spikes: gaze.spikes}
  central: {use: estimate.central_source, from: fixations, spikes: gaze.spikes, fit: fit}
  chi: {use: table.summarize, from: central, column: chi, error: chi_error}
  r: {use: table.summarize, from: central, column: r}

  # The same where the source is peripheral: the motoneurons' irregularity alone, and with noise in the muscle.
  control:
    use: model.oculomotor
    integrator: static
    trials: ${control_trials}
    time_step: ${time_step}
    duration: 2.1 s
    pursuit: {start: 1.5 s, velocity: 20 deg/s}
    sweep: {muscle_noise: [0 Hz, 150 Hz]}
    save: none
  control_fixations: {use: segment.crop, from: control, window: [50 ms, 1.5 s]}
  control_fit: {use: fit.motoneuron, from: control, spikes: control.spikes}
  control_central: {use: estimate.central_source, from: control_fixations, spikes: control.spikes, fit: control_fit}
  control_chi: {use: table.summarize, from: control_central, column: chi, error: chi_error}
  control_r: {use: table.summarize, from: control_central, column: r}

expect:
  - claim: The weights make every position a fixed point.
    step: gaze.circuit
    column: error
    between: [0 deg, 0.001 deg]
  - claim: Without feedback the integrator diffuses, with an MSD about proportional to the lag.
    step: integrator_slope
    column: alpha
    between: [0.8, 1.2]
  - claim: The eye drifts by about 0.01 deg² in 350 ms, as the paper's monkeys did.
    when: {neurons: 30000}
    step: msd
    column: msd
    where: {source: fixations, lag: 350 ms}
    between: [0.006, 0.022]
  - claim: The muscle makes that diffusion superdiffusive at short lags.
    step: slopes
    column: alpha
    where: {source: fixations, range: short}
    between: [1.4, 2]
  - claim: The motoneurons' irregularity alone gives an MSD that stays far too small.
    step: msd
    column: msd
    where: {source: peripheral, lag: 900 ms}
    between: [0.00005, 0.0006]
  - claim: The central share is near the paper's 0.82.
    step: chi
    column: mean
    between: [0.65, 1.2]
  - claim: With noise in the muscle instead, it is near 0.
    step: control_chi
    column: mean
    where: {muscle_noise: 150 Hz}
    between: [-0.3, 0.3]
  - claim: Without a central source, a single unit says little about the eye.
    step: control_r
    column: mean
    between: [-0.06, 0.06]

values:
  held: {step: integrator_msd, column: msd, where: {lag: 350 ms}, digits: 2}
  held_slope: {step: integrator_slope, column: alpha, decimals: 2}
  theory: {step: open_loop.circuit, column: diffusion, digits: 2}
  drift: {step: msd, column: msd, where: {source: fixations, lag: 350 ms}, digits: 2}
  short: {step: slopes, column: alpha, where: {source: fixations, range: short}, decimals: 2}
  long: {step: slopes, column: alpha, where: {source: fixations, range: long}, decimals: 2}
  long_open: {step: slopes, column: alpha, where: {source: no_feedback, range: long}, decimals: 2}
  long_peripheral: {step: slopes, column: alpha, where: {source: peripheral, range: long}, decimals: 2}
  late: {step: msd, column: msd, where: {source: fixations, lag: 900 ms}, digits: 2}
  late_peripheral: {step: msd, column: msd, where: {source: peripheral, lag: 900 ms}, digits: 2}
  cleaned: {step: cleaned_msd, column: msd, where: {lag: 50 ms}, digits: 2}
  noisy: {step: coil_msd, column: msd, where: {lag: 50 ms}, digits: 2}
  true_msd: {step: msd, column: msd, where: {source: fixations, lag: 50 ms}, digits: 2}
  share: {step: chi, column: mean, error: sem, decimals: 2}
  correlation: {step: r, column: mean, error: sem, decimals: 2}
  muscle_share: {step: control_chi, column: mean, error: sem, where: {muscle_noise: 150 Hz}, decimals: 2}
  muscle_r: {step: control_r, column: mean, error: sem, where: {muscle_noise: 150 Hz}, decimals: 2}
  own_share: {step: control_chi, column: mean, error: sem, where: {muscle_noise: 0 Hz}, decimals: 1}
  own_r: {step: control_r, column: mean, error: sem, where: {muscle_noise: 0 Hz}, decimals: 2}

report:
  - text: |
      The eye positions and spikes that this report analyses are simulated. FixPipe's neural analyses have been checked on simulations
      and on one pair of motor cortex units only, not on recorded oculomotor neurons.

  - section: Diffusion in the integrator
    text: |
      The integrator holds any eye position, so nothing undoes the small pushes of its neurons' irregular spikes.
      The eye follows the integrator, smoothed by the muscle ({traces}). Without
      visual feedback, the integrator's mean squared displacement (MSD) grew as lag to the power {held_slope} from 0.1 to 1 s, and reached
      {held} deg² at 350 ms ({diffusion}). The circuit's weights and rates predict {theory} deg² per second.
  - name: traces
    figure: open_loop
    caption: The position held by the integrator and that of the eye, without feedback, as in Figs 4c and 5c of Ben-Shushan et al. (2022).
  - name: diffusion
    figure: integrator_slope
    caption: MSD of the integrator's state, with a power law fitted from 0.1 to 1 s, as in their Fig. 4d.

  - section: The drift of the eye
    text: |
      With feedback, the eye's MSD was {drift} deg² at 350 ms; the paper's two monkeys had about 0.01 deg². Its exponent was {short}
      from 20 to 100 ms and {long} from 0.5 to 1 s, against {long_open} there without feedback ({curves}). The irregularity of 2,000
      motoneurons under a noiseless command cannot take the integrator's place. Its MSD levels off (exponent {long_peripheral}), and at
      900 ms was {late_peripheral} deg² against {late} deg².
  - when: {measured: none}
    text: To add a measured curve to {curves}, run the pipeline with --set measured=FILE.
    name: curves
    plot: msd
    x: lag
    y: msd
    where: {source: fixations}
    label: whole model
    overlay:
      - &open {plot: msd, x: lag, y: msd, where: {source: no_feedback}, label: without feedback}
      - &own {plot: msd, x: lag, y: msd, where: {source: peripheral}, label: motoneurons alone}
    x_axis: {log: true, min: 5 ms}
    y_axis: {log: true, min: 1e-6}
    width: 120 mm
    aspect: 0.7
    caption: Horizontal MSD of the eye, as in their Figs 3b and 5d.
  - unless: {measured: none}
    name: curves
    plot: msd
    x: lag
    y: msd
    where: {source: fixations}
    label: whole model
    overlay: [*open, *own, {plot: measured, x: lag, y: msd, series: "${measured_by}", style: lines, label: measured}]
    x_axis: {log: true, min: 5 ms}
    y_axis: {log: true, min: 1e-6}
    width: 120 mm
    aspect: 0.7
    caption: Horizontal MSD of the model's eye beside the measured curves, as in their Figs 3b and 5d.

  - section: Measurement noise
    text: |
      White measurement noise adds a constant to the MSD, which hides the drift at short lags. With noise like a search coil's, the MSD
      at 50 ms read {noisy} deg². Subtracting its value at the first lag left {cleaned} deg², where the truth is {true_msd} deg² ({noise}).
  - name: noise
    caption: MSD with measurement noise and after its subtraction, (a) at short lags and (b) on logarithmic axes, as in their Fig. 3a.
    share_axes: false
    panels:
      - plot: coil_msd
        x: lag
        y: msd
        where: {lag: {max: 100 ms}}
        label: with noise
        y_axis: {min: 0}
        overlay: [{plot: cleaned_msd, x: lag, y: msd, where: {lag: {max: 100 ms}}, label: noise subtracted}]
      - plot: coil_msd
        x: lag
        y: msd
        label: with noise
        x_axis: {log: true, min: 5 ms}
        y_axis: {log: true, min: 1e-5}
        overlay: [{plot: cleaned_msd, x: lag, y: msd, label: noise subtracted}]

  - section: Finding the source from single motoneurons
    text: |
      Displacements decoded from one motoneuron correlated with those of the eye by R = {correlation} (mean ± SEM over units), and put the
      central share of the variance at χ = {share} (weighted mean; {shares}). The paper reports R = 0.17 ± 0.02 and χ = 0.82 ± 0.07.

      Two models without central noise are the controls ({controls}). With noise added in the muscle, after the spikes, χ was {muscle_share}
      and R was {muscle_r}. With the motoneurons' irregularity as the only source, the eye hardly moves, and χ is too uncertain to help
      ({own_share}). Nor would it be 0 with more trials, since the spikes do cause the movement. There it is R = {own_r} that shows the lack of a common input.
  - name: shares
    figure: central
    caption: >-
      The whole model. (a) Correlation between decoded and true displacements over 350 ms. (b) Each unit's χ ± its standard error.
      (c) The error against χ. The black line is the weighted mean. As in their Fig. 5e, f.
  - name: controls
    figure: control_central
    caption: The same for a noiseless command, (a–c) without and (d–f) with noise in the muscle, as in their Extended Data Fig. 4.
