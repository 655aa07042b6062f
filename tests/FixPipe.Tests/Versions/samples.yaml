fixpipe: 1
seed: 1
steps:
  gaze: {use: model.recording, subjects: 2, trials: 2, duration: 3 s, blinks: 0.5 Hz}
  filled: {use: filter.interpolate, from: gaze, of: position, margin: 20 ms}
  samples: {use: table.samples, from: filled, every: 100 ms}
  course: {use: estimate.time_course, from: filled, of: vergence, baseline: [0 s, 500 ms], bin: 100 ms}
  spliced: {use: segment.splice, from: gaze, events: gaze.microsaccades}
  drift: {use: estimate.drift, from: spliced}
  spectrum: {use: estimate.spectrum, from: gaze, window: 500 ms}
  density: {use: estimate.density, from: gaze, pool: [eye]}
  experiment: {use: model.experiment, subjects: 1, repeats: 1, blinks: 50 %}
  pupil: {use: estimate.time_course, from: experiment, of: pupil, bin: 500 ms}
  people: {use: read.table, path: ../../../pipelines/cohort/participants.tsv, keys: {subject: participant_id}}
  cohort: {use: model.cohort, from: people, trials: 1, duration: 1 s}
