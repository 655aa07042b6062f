controls:
  drift without saccades:
    fails: [The detected events follow]
    params: {eye: mono, threshold: 3.5}
    steps:
      gaze: {use: model.recording, subjects: 3, trials: 3, binocular: false, base_rate: 0 Hz, blinks: 0 Hz}
  a memoryless walk:
    fails: ["At short lags, drift", "With microsaccades, gaze", The DACF of drift, That peak lies]
    params: {eye: mono}
    steps:
      gaze: {use: model.ndf, sigma: 0, lambda: 0, trials: 9}
