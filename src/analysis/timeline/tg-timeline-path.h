/* How far a scope has drilled: study, site, subject, visit, form, field. The path is the scope's
 * own terms, so that every page shares it and Back restores it. */
#pragma once

#include "store/tg-filter.h"
#include "study/tg-study.h"

/* The columns that make a path, outermost first. A user's path starts at the user. */
#define TG_N_PATH_COLUMNS 9
extern const TgColumn tg_path_columns[TG_N_PATH_COLUMNS];

/* The one value that @filter leaves of @column, or NULL. */
const char *tg_path_get (const TgFilter *filter, TgColumn column);

/* Leaves only @value of @column, whatever @filter allowed before. */
TgFilterTerm *tg_path_set (TgFilter *filter, TgColumn column, const char *value);

/* Removes the steps from position @depth of tg_path_columns on. */
void tg_path_cut (TgFilter *filter, guint depth);

/* A step's value as people read it. */
char *tg_path_dup_label (const TgTrail *trail, TgColumn column, const char *value);

/* The column to split @rows by next. */
TgColumn tg_path_find_next (const TgFilter *filter, const TgEvents *events, TgRows rows);
