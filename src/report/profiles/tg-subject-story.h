/* What happened to a subject, in order of the site's days. It draws on events and on datasets, so
 * it is told of SDTM alone too. It reads no arm from DM, and quotes no randomisation event. */
#pragma once

#include "report/profiles/tg-profile.h"
#include "table/tg-table.h"

typedef enum
{
  TG_STORY_STATUS, /* Consent, deviations, the end of study and the like. */
  TG_STORY_VISIT,
  TG_STORY_ADVERSE_EVENT,
  TG_STORY_CHANGE,
  TG_STORY_QUERY,
  TG_STORY_MARK,
  TG_N_STORY_KINDS
} TgStoryKind;

/* "adverse-events", and its translation for people. */
const char *tg_story_kind_get_name (TgStoryKind kind);
const char *tg_story_kind_get_label (TgStoryKind kind);

typedef struct
{
  TgStoryKind kind;
  TgTone tone;   /* Dim for routine work. */
  TgPeriod days; /* Several for a partial date. */
  char *title;
  GString *detail;
  TgName user;         /* Its key is NULL unless one user did all of it. */
  GArray *rows;        /* TgRow, ascending; empty where a table tells it. */
  TgRecord record;     /* That table's row. */
  GPtrArray *findings; /* The const TgQueueItem that are about it. */
  guint order;         /* Within its day. */
} TgStoryLine;

/* The TgStoryLine of a subject's @profile, undated ones last. They borrow from it. */
GPtrArray *tg_story_new (const TgProfile *profile);

/* "2024-03-01", or that it has none. */
char *tg_story_line_dup_date (const TgStoryLine *self);

TgTable *tg_story_table_new (const GPtrArray *story);
