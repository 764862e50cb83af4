/* Sorts findings into episodes, each of which a reviewer decides once. docs/episodes.md states the
 * rules. An outline says what an episode is, and knows nothing of decisions. */
#pragma once

#include "analysis/checks/tg-check.h"
#include "analysis/statistics/tg-statistics.h"

#define TG_EPISODE_ID_PREFIX "e1"
#define TG_EPISODE_ID_BYTES 8

/* The fewest findings that make a habit. */
#define TG_FEWEST_FOR_HABIT 10

typedef enum
{
  TG_EPISODE_ACT, /* A lone finding is one too. */
  TG_EPISODE_HABIT,
  TG_EPISODE_CHANCE,
} TgEpisodeKind;

/* What a habit's findings are a share of. */
typedef enum
{
  TG_OCCASIONS_NONE,
  TG_OCCASIONS_VISITS,
  TG_OCCASIONS_FORMS,
  TG_OCCASIONS_FORMS_TO_SIGN,
  TG_OCCASIONS_PATIENT_FORMS,
  TG_OCCASIONS_CHANGED_FIELDS,
  TG_OCCASIONS_CRITICAL_FIELDS,
  TG_OCCASIONS_ELIGIBILITY_FIELDS,
  TG_OCCASIONS_ASSESSMENTS,
  TG_OCCASIONS_SUBJECTS,
  TG_N_OCCASIONS
} TgOccasions;

typedef enum
{
  TG_TREND_UNKNOWN,
  TG_TREND_STEADY,
  TG_TREND_WORSENING,
  TG_TREND_IMPROVING,
  TG_TREND_STOPPED,
} TgTrend;

typedef struct
{
  TgColumn by;       /* The user or the site. */
  const char *owner; /* Its key. NULL for the findings that name no site. */
  guint n_findings;  /* All of the owner's with that check and severity, in whichever episode. */
  TgOccasions occasions;
  guint n_occasions; /* 0 if they cannot be counted. */
  TgRatio elsewhere;
  TgPeriod period; /* TG_PERIOD_NONE if the findings have no days. */
  TgTrend trend;
} TgHabit;

typedef struct
{
  char id[sizeof TG_EPISODE_ID_PREFIX + TG_EPISODE_ID_BYTES + TG_EPISODE_ID_BYTES];
  TgEpisodeKind kind;
  const TgFinding *lead; /* The one that it is named for. None is more severe. */
  gboolean is_grave;     /* Its lead concerns a subject's safety, or data that were final. */
  TgHabit *habit;        /* NULL unless it is one. */
  double expected;       /* Of scattered findings: how many chance predicts. */
} TgOutline;

/* Findings in order of risk, of which those from @n_standing on have lapsed. */
typedef struct
{
  const TgFinding *const *findings;
  guint n_findings, n_standing;
} TgQueued;

typedef struct
{
  GArray *all;    /* The TgOutline of each episode. They borrow from the findings. */
  guint *indices; /* By finding: of its outline. */
  guint *acts;    /* By finding: a number that it shares with those on the same act. */
} TgOutlines;

/* It reads each finding's events a few times, sorts the findings, and counts visits or forms only
 * for a habit. */
TgOutlines *tg_outlines_new (const TgStudy *study, const TgQueued *queued);

/* For the caller to fill in. */
TgOutlines *tg_outlines_new_empty (guint n_findings);
void tg_outlines_free (TgOutlines *self);

/* Its key in @column; NULL if that is blank. */
const char *tg_finding_get_owner (const TgFinding *finding, TgColumn column);
