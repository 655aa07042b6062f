# Simulated designs whose results make.R and make.py take from R, MNE and SciPy.
fixpipe: 1
steps:
  trials: {use: read.table, path: trials.csv, keys: [subject, group, site, load, cue, item]}
  anova_within: {use: test.anova, from: trials, column: y, within: [load, cue]}
  anova_mixed: {use: test.anova, from: trials, column: y, between: [group], within: [load, cue]}
  anova_between: {use: test.anova, from: trials, column: y, between: [group, site]}
  crossed: {use: fit.mixed, from: trials, formula: "y ~ load * cue + group + centred + (1 + cue + centred | subject) + (1 | item)"}
  nested: {use: fit.mixed, from: trials, formula: "y ~ group * cue + (1 | subject / load)", contrasts: sum}
  uncorrelated: {use: fit.mixed, from: trials, formula: "log(y) ~ 0 + cue + cue:centred + (centred || subject)"}
  singular: {use: fit.mixed, from: trials, formula: "noise ~ cue + (1 | subject)"}
  empty_cell: {use: select, from: trials, if: "not (group == 'z' and load == 'c')"}
  deficient: {use: fit.mixed, from: empty_cell, formula: "y ~ group * load + (1 | subject)"}
  regression: {use: fit.mixed, from: trials, formula: "y ~ (load + cue + scale(centred))^2 - load:cue + site / group"}
  far_from_zero: {use: fit.mixed, from: trials, formula: "y ~ load * cue + group + size + (1 + cue + size | subject) + (1 | item)"}
  holm: {use: test.t, from: trials, column: noise, mu: 0.15, by: [load], adjust: holm}

  s: {use: read.table, path: samples.csv, keys: [subject, condition]}
  few: {use: select, from: s, where: {subject: {max: 9}}}
  unequal: {use: select, from: few, if: "condition == 'q' or subject > 2"}
  signed_exact: {use: test.rank, from: few, column: a, between: condition, paired: true}
  signed_ties: {use: test.rank, from: few, column: rating, between: condition, paired: true}
  signed_large: {use: test.rank, from: s, column: a, between: condition, paired: true, tail: greater, mu: 0.1}
  sum_exact: {use: test.rank, from: unequal, column: a, between: condition, tail: less}
  sum_ties: {use: test.rank, from: s, column: rating, between: condition}
  rayleigh_few: {use: test.circular, from: few, column: angle}
  rayleigh_s: {use: test.circular, from: s, column: angle}
  axial_few: {use: test.circular, from: few, column: angle, axial: true}
  axial_s: {use: test.circular, from: s, column: angle, axial: true}
  pearson: {use: test.correlation, from: few, x: a, y: b}
  nine: {use: select, from: few, where: {condition: p}}
  spearman: {use: test.correlation, from: nine, x: a, y: b, method: spearman}
  seven: {use: select, from: nine, where: {subject: {max: 7}}}
  spearman_ties: {use: test.correlation, from: seven, x: a, y: rating, method: spearman}

  curves: {use: read.table, path: curves.csv, keys: [subject, condition]}
  cluster_paired: {use: test.permutation, from: curves, column: y, between: condition, paired: true, along: time, adjust: cluster}
  first: {use: select, from: curves, where: {condition: a}}
  cluster_one: {use: test.permutation, from: first, column: y, mu: 0.1, along: time, adjust: cluster, threshold: 0.1}
  groups: {use: select, from: curves, if: "(condition == 'a') == (subject <= 4)"}
  cluster_groups: {use: test.permutation, from: groups, column: y, between: condition, along: time, adjust: cluster}
