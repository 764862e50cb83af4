/* Preloaded, it sets one process's wall clock wrong by TG_CLOCK_SKEW seconds. */
#include <dlfcn.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved. */
int
clock_gettime (clockid_t clock, struct timespec *now)
{
  int (*real) (clockid_t, struct timespec *) = dlsym (RTLD_NEXT, "clock_gettime");
  const char *skew = getenv ("TG_CLOCK_SKEW");
  const int result = real (clock, now);

  if (clock == CLOCK_REALTIME && skew != NULL)
    now->tv_sec += strtol (skew, NULL, 10);
  return result;
}

int
gettimeofday (struct timeval *restrict now, void *restrict zone)
{
  struct timespec exact;
  const int result = clock_gettime (CLOCK_REALTIME, &exact);

  *now = (struct timeval){ exact.tv_sec, exact.tv_nsec / 1000 };
  return result;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
