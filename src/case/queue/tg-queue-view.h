/* Narrows and groups the queue. A list is a GPtrArray of const TgQueueItem in order of risk, which
 * lives no longer than its queue. Each call is linear, and safe on any thread. */
#pragma once

#include "case/queue/tg-queue.h"

/* The findings with an event that @filter lets through. A search also finds the words of a
 * finding's own summary, title and id. One with no events is judged by its keys. */
GPtrArray *tg_queue_list_in_scope (const TgQueue *queue, const TgFilter *filter);

/* A choice of findings by where they stand. They overlap. */
typedef enum
{
  TG_SHOW_WAITING,
  TG_SHOW_NEW,
  TG_SHOW_OPEN,
  TG_SHOW_CHANGED,
  TG_SHOW_CONFLICT,
  TG_SHOW_FOLLOW_UP,
  TG_SHOW_ISSUE,
  TG_SHOW_DECIDED,
  TG_SHOW_LAPSED,
  TG_SHOW_ALL,
  TG_N_SHOWS
} TgShow;

/* "waiting", and its translation for people. */
const char *tg_show_get_name (TgShow show);
const char *tg_show_get_label (TgShow show);
gboolean tg_show_includes (TgShow show, const TgQueueItem *item);

typedef enum
{
  TG_GROUP_BY_CHECK,
  TG_GROUP_BY_SITE,
  TG_GROUP_BY_SUBJECT,
  TG_GROUP_BY_USER,
  TG_N_GROUPINGS
} TgGrouping;

/* "check", and "By Check" translated. */
const char *tg_grouping_get_name (TgGrouping grouping);
const char *tg_grouping_get_label (TgGrouping grouping);

typedef struct
{
  const char *key;   /* "" for the findings that have none. */
  const char *label; /* For people. */
  GPtrArray *items;
  guint by_severity[TG_SEVERITY_LOW + 1];
} TgFindingGroup;

void tg_finding_group_free (TgFindingGroup *self);

/* TgFindingGroup. Checks come in the order of their first findings; sites, subjects and users with
 * the most high findings first, then medium, then low. */
GPtrArray *tg_queue_group (const TgQueue *queue, const GPtrArray *list, TgGrouping grouping);
