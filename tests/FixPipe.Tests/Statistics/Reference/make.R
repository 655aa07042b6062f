# Simulates the data of reference.yaml and writes R's results to from-r.csv. Run it in this folder, then make.py.
suppressMessages({library(afex); library(lmerTest); library(circular)})
set.seed(1)
rows <- list()
note <- function(table, where, values) rows[[length(rows) + 1]] <<- data.frame(table, where, column = names(values), value = signif(unname(unlist(values)), 10))
save <- function(data, name) { write.csv(data, paste0(name, ".csv"), row.names = FALSE, quote = FALSE, na = ""); read.csv(paste0(name, ".csv")) }

# Unequal groups, lost trials, one subject without a cell, and two missing values.
d <- expand.grid(item = 1:4, cue = c("invalid", "valid"), load = c("a", "b", "c"), subject = 1:13)
d$group <- c("x", "y", "z")[c(1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3)][d$subject]
d$site <- c("n", "s")[1 + d$subject %% 2]
d$size <- round(2000 + rnorm(nrow(d)), 2)
d$y <- round(20 + rnorm(13, 0, 2)[d$subject] + rnorm(4)[d$item] + (d$cue == "valid") * rnorm(13, 1, 1.5)[d$subject] + (d$group == "y")
             + (d$load == "c") * rnorm(13, 0.5, 1.2)[d$subject] + (d$size - 2000) * rnorm(13, 0.4, 0.6)[d$subject] + rnorm(nrow(d)), 2)
d <- d[(d$item == 1 | runif(nrow(d)) > 0.25) & !(d$subject == 3 & d$load == "b" & d$cue == "valid"), ]
d$y[c(5, 50)] <- NA
d$noise <- rnorm(nrow(d))
d$noise <- round(d$noise - ave(d$noise, d$subject), 2)
d$centred <- round(d$size - 2000, 2)
d <- save(d, "trials")

anova_of <- function(name, ...) {
  fit <- suppressWarnings(suppressMessages(aov_ez("subject", "y", d[!is.na(d$y), ], fun_aggregate = mean, ...)))
  plain <- anova(fit, correction = "none", es = "pes"); corrected <- anova(fit, correction = "GG")
  for (i in seq_len(nrow(plain))) note(name, paste0("effect=", rownames(plain)[i]), c(
    f = plain$F[i], df_between = plain$`num Df`[i], df_within = plain$`den Df`[i], p = plain$`Pr(>F)`[i], eta2_partial = plain$pes[i],
    epsilon = corrected$`num Df`[i] / plain$`num Df`[i], p_corrected = corrected$`Pr(>F)`[i]))
}
anova_of("anova_within", within = c("load", "cue"))
anova_of("anova_mixed", between = "group", within = c("load", "cue"))
anova_of("anova_between", between = c("group", "site"))

options(contrasts = c("contr.treatment", "contr.poly"))
mixed_of <- function(name, formula, data = d, ...) {
  control <- lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-10))
  fit <- if (is.null(findbars(formula))) lm(formula, data) else suppressMessages(lmerTest::lmer(formula, data, control = control, ...))
  table <- coef(summary(fit))
  for (term in rownames(table)) note(name, paste0("term=", term), c(
    estimate = table[term, 1], error = table[term, 2], df = if (ncol(table) == 5) table[term, "df"] else fit$df.residual, p = table[term, ncol(table)]))
  if (ncol(table) == 5) with(as.data.frame(VarCorr(fit)), for (i in seq_along(grp)) {
    where <- paste0("group=", sub("\\.[0-9]$", "", grp[i]), if (!is.na(var1[i])) paste0(";term=", var1[i]))
    if (is.na(var2[i])) note(paste0(name, ".random"), where, c(sd = sdcor[i]))
    else note(paste0(name, ".correlations"), paste0(where, ";with=", var2[i]), c(r = sdcor[i]))
  })
}
mixed_of("crossed", y ~ load * cue + group + centred + (1 + cue + centred | subject) + (1 | item))
mixed_of("nested", y ~ group * cue + (1 | subject / load), contrasts = list(group = "contr.sum", cue = "contr.sum"))
mixed_of("uncorrelated", log(y) ~ 0 + cue + cue:centred + (centred || subject))
mixed_of("singular", noise ~ cue + (1 | subject))
mixed_of("deficient", y ~ group * load + (1 | subject), d[!(d$group == "z" & d$load == "c"), ])
mixed_of("regression", y ~ (load + cue + scale(centred))^2 - load:cue + site / group, d[!is.na(d$y), ])

# Ties and zeros in `rating`, none in `a` and `b`.
s <- expand.grid(subject = 1:60, condition = c("p", "q"))
s$a <- round(rnorm(120, 0.4 * (s$condition == "p")), 6)
s$b <- round(s$a + rnorm(120), 6)
s$rating <- sample(1:5, 120, TRUE) + (s$condition == "p")
s$angle <- round((rnorm(120, 170, 80) + 180) %% 360 - 180, 1)
s <- save(s, "samples")
few <- s[s$subject <= 9, ]
rank_of <- function(name, data, column, ...) {
  test <- suppressWarnings(wilcox.test(data[data$condition == "p", column], data[data$condition == "q", column], ...))
  note(name, "", c(statistic = unname(test$statistic), p = test$p.value))
}
rank_of("signed_exact", few, "a", paired = TRUE)
rank_of("signed_ties", few, "rating", paired = TRUE)
rank_of("signed_large", s, "a", paired = TRUE, alternative = "greater", mu = 0.1)
rank_of("sum_exact", few[-(1:2), ], "a", alternative = "less")
rank_of("sum_ties", s, "rating")
for (name in c("few", "s")) for (factor in 1:2) {
  angles <- circular(get(name)$angle * factor, units = "degrees")
  test <- rayleigh.test(angles)
  note(paste0(c("rayleigh_", "axial_")[factor], name), "", c(mean = as.numeric(mean(angles)) / factor, resultant = test$statistic, p = test$p.value))
}
pearson <- cor.test(few$a, few$b)
note("pearson", "", c(p = pearson$p.value, lower = pearson$conf.int[1], upper = pearson$conf.int[2]))
note("spearman", "", c(p = with(few[few$condition == "p", ], cor.test(a, b, method = "spearman", exact = TRUE)$p.value)))
holm <- p.adjust(sapply(split(d$noise, d$load), function(x) t.test(x, mu = 0.15)$p.value), "holm")
for (load in names(holm)) note("holm", paste0("load=", load), c(p_adjusted = unname(holm[load])))

write.csv(do.call(rbind, rows), "from-r.csv", row.names = FALSE, quote = FALSE)
cat(R.version.string, sapply(c("afex", "lmerTest", "lme4", "circular"), function(p) paste(p, packageVersion(p))), "\n")
