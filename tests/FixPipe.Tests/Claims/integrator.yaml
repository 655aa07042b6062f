bounds: [The weights make]
controls:
  an integrator without noise:
    fails: [The eye drifts]
    params: {trials: 2, control_trials: 2}
    steps:
      gaze: {integrator: static}
      open_loop: {integrator: static}
  drift that arises in the muscle:
    fails: [The central share]
    params: {trials: 15}
    steps:
      gaze: {integrator: static, muscle_noise: 150 Hz, motoneurons: 300}
  an integrator that is held in place, and an eye without a muscle:
    fails: [Without feedback the integrator, The muscle makes]
    params: {trials: 6, control_trials: 2, neurons: 3000}
    steps:
      open_loop: {feedback: 0.2, feedback_delay: 1 ms}
      fixations: {from: gaze.integrator}
  a central source in the control models:
    fails: [The motoneurons' irregularity, With noise in the muscle, Without a central source]
    params: {trials: 2, control_trials: 10, neurons: 3000}
    steps:
      peripheral: {integrator: spiking, neurons: 3000, trials: 2}
      control: {integrator: spiking, neurons: 3000, sweep: {muscle_noise: [150 Hz]}}
