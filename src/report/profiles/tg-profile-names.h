/* The sites, subjects and users that have a profile, whether events or tables name them. */
#pragma once

#include "study/tg-study.h"

/* Its texts are borrowed from the study. */
typedef struct
{
  TgColumn column;
  const char *key, *label;
} TgName;

/* By key, else by label. Its key is NULL if the study has no such one. */
TgName tg_study_find_name (const TgStudy *self, TgColumn column, const char *text);

typedef struct
{
  TgName name;
  gboolean is_exact; /* The text is its key or its label, but for case and accents. */
} TgNameMatch;

/* Up to @most TgNameMatch whose key or label holds every word of @text: exact ones first, then
 * those with a word that begins so; among equals sites, then subjects, then users. */
GArray *tg_study_match_names (const TgStudy *self, const char *text, guint most);

/* "Site 204 Kraków", "Subject 204-001", or a user's name. */
char *tg_name_dup_title (const TgName *self);
