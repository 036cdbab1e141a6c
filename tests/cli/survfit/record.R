# Writes generated logs, and what R's survival package estimates from each. Run it in this folder:
#   Rscript record.R
library(survival)
set.seed(1)
logs <- list()
estimates <- list()
for (log in 1:24) {
  rows <- c(4, 12, 40)[log %% 3 + 1]
  # Whole times tie often, among and between interruptions and censorings.
  time <- if (log %% 2 == 0) sample(9, rows, TRUE) else round(rweibull(rows, 0.8, 500), 2) + 1
  ended <- c(1, rbinom(rows - 1, 1, c(0.3, 0.6, 0.9, 0.5)[log %% 4 + 1]))
  weight <- if (log > 12) sample(12, rows, TRUE) / 4 else rep(1, rows)
  fit <- survfit(Surv(time, ended) ~ 1, weights = weight)
  mean <- summary(fit, rmean = max(time))$table[["rmean"]]
  logs[[log]] <- data.frame(log, time, ended, weight)
  estimates[[log]] <- data.frame(log, time = fit$time, survival = fit$surv, mean)
}
write.csv(do.call(rbind, logs), "logs.csv", row.names = FALSE, quote = FALSE)
write.csv(do.call(rbind, estimates), "estimates.csv", row.names = FALSE, quote = FALSE)
