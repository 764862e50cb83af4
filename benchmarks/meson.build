executable('time-checks', 'time-checks.c', dependencies: trailglass_dep)
executable('time-scores', 'time-scores.c', dependencies: trailglass_dep)
