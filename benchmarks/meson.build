executable('time-checks', 'time-checks.c', dependencies: trailglass_dep)
