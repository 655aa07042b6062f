controls:
  drift without saccades:
    fails: [At the chosen threshold, At a threshold of 5]
    params: {surrogates: 19}
    steps:
      gaze: {use: model.recording, trials: 3, duration: 10 s, base_rate: 0 Hz}
      microsaccades: {sweep: {threshold: [5]}}
