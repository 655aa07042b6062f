fixpipe: 1
seed: 1
steps:
  gaze: {use: model.recording, subjects: 2, trials: 2, duration: 3 s}
  saccades: {use: detect.engbert_kliegl, from: gaze}
  corrected: {use: edit, from: saccades, gaze: gaze, edits: editing.csv}
