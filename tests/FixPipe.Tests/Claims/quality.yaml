bounds: [The simulated tracker runs]
controls:
  drift without saccades:
    fails: [The simulated observers make]
    steps:
      gaze: {use: model.recording, trials: 3, base_rate: 0 Hz}
