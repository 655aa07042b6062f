fixpipe: 1
seed: 1
steps:
  gaze: {use: model.recording, subjects: 2, trials: 3, duration: 3 s}
  rates: {use: estimate.rate, from: gaze.microsaccades, by: [subject, trial]}
  classes: {use: compute, from: rates, columns: {many: count > 3}}
  labelled: {use: label, from: gaze.microsaccades, table: classes, columns: [many]}
  large: {use: select, from: labelled, if: amplitude > 0.6 deg}
  kept: {use: select, from: labelled, without: large, reason: large saccade}
  signed:
    use: compute
    from: labelled
    columns: {speed: amplitude / duration, turn: next(direction) - direction}
    keys: {heading: "if(dx > 0 deg, 'right', 'left')"}
  counts: {use: table.count, from: signed}
