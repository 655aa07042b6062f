controls:
  a cue that does nothing:
    fails: [The time course, The pupil dilates, Gaze position]
    steps:
      gaze: {pupil_effect: 0, side_effect: 0 %}
