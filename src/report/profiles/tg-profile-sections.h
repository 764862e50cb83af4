/* What a profile says in short lines, which the window shows as cards and a report as facts. */
#pragma once

#include "case/ranking/tg-ranking.h"
#include "report/charts/tg-chart.h"
#include "report/profiles/tg-profile.h"

typedef struct
{
  char *name, *text;
  TgTone tone;
  TgFlag flag;

  /* What it leads to, if anything. */
  TgName link;
  TgFilter *events;
  GArray *rows;        /* TgRow that no filter describes. */
  GPtrArray *findings; /* const TgQueueItem */
  const TgIndicator *indicator;
  const char *test; /* A pattern test's id, or "" for the leading one. */
} TgProfileLine;

typedef struct
{
  const char *title;
  const char *why_empty; /* Also set where it has lines. */
  GPtrArray *lines;      /* TgProfileLine */
  TgChart *chart;        /* May be NULL. */
} TgSection;

/* The texts are translated already. The section borrows its own, and a line takes @text. */
TgSection *tg_section_new (const char *title, const char *why_empty);
TgProfileLine *tg_section_add (TgSection *self, const char *name, char *text);
void tg_section_free (TgSection *self);

/* Who or what it is: a subject's site and status, a user's roles, when each was active. */
TgSection *tg_profile_introduce (const TgProfile *self);

TgSection *tg_profile_describe_news (const TgProfile *self);

/* Of a site or a user, the worst first. The second is slow the first time. */
TgSection *tg_profile_list_verdicts (const TgProfile *self, const TgRanking *ranking);
TgSection *tg_profile_list_patterns (const TgProfile *self);

/* The TgSection of a user: what they did, their access, sites, training and working hours. */
GPtrArray *tg_profile_describe_user (const TgProfile *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSection, tg_section_free)
