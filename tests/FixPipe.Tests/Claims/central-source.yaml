bounds: [Shuffling the windows]
controls:
  drift that arises in the muscle:
    fails: [Across units, Most of the simulated drift]
    steps:
      gaze: &model
        use: model.oculomotor
        integrator: static
        muscle_noise: 150 Hz
        trials: 15
        motoneurons: 300
        duration: 2.1 s
        pursuit: {start: 1.5 s, velocity: 20 deg/s}
        time_step: 0.5 ms
  an eye without a muscle:
    fails: [The fits find]
    steps:
      gaze: {<<: *model, trials: 3, muscle_noise: 0 Hz}
      fit: {from: gaze.integrator}
