fixpipe: 1
seed: 1
steps:
  gaze: {use: model.recording, subjects: 2, trials: 2, duration: 3 s, blinks: 0.5 Hz}
  saccades: {use: detect.network, from: gaze}
  main_movements: {use: detect.network, from: gaze, overshoot: exclude, binocular: false}
  agreement: {use: estimate.agreement, from: saccades, with: gaze.microsaccades, gaze: gaze}
