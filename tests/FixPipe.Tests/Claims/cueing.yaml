controls:
  a cue that does nothing:
    fails: [The time course, The rebound depends, The rebound also, More microsaccades, The subjects share, At every threshold]
    steps:
      gaze: {repeats: 3, load_effect: 0 %, cue_effect: 0 %, side_effect: 0 %}
