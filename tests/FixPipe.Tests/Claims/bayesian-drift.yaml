bounds: [The chains of every observer]
controls:
  observers who are all alike, with a weak potential:
    fails: [The fits reproduce, The estimated radii, The estimate of λ, Each observer's own]
    params: {length: 1 s, min_ess: 20, predictions: 3}
    steps:
      alike: {use: model.bayesian_saw, parameters: truth, trials: 3, duration: 1 s, gamma: -3.7, radius_x: 2, radius_y: 2, phi: 1.3, lambda: 2}
      one_eye: {use: select, from: alike, eye: mono}
      fit: {max_iterations: 400}
