fixpipe: 1
seed: 1
steps:
  gaze: {use: model.recording, subjects: 5, trials: 2, duration: 4 s}
  counts: {use: estimate.rate, from: gaze.microsaccades, by: [subject, trial]}
  course: {use: estimate.rate, from: gaze.microsaccades, bin: 1 s}
  repeated: {use: test.anova, from: counts, column: rate, within: [trial]}
  rank: {use: test.rank, from: counts, column: rate, between: trial, paired: true, adjust: holm}
  clusters: {use: test.permutation, from: course, column: rate, along: time, adjust: cluster}
  circular: {use: test.circular, from: gaze.microsaccades, column: direction, by: [subject]}
  mixed: {use: fit.mixed, from: gaze.microsaccades, formula: "duration ~ log(amplitude) + (1 | subject)"}
