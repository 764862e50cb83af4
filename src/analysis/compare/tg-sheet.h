/* The result of any comparison: typed lines, which are the source of a TgTable. The two live and
 * die together. Once it is made it never changes, so any thread may read it. */
#pragma once

#include "analysis/compare/tg-moment.h"
#include "analysis/compare/tg-value-diff.h"
#include "store/tg-filter.h"
#include "table/tg-table.h"

typedef enum
{
  TG_CHANGE_ADDED,
  TG_CHANGE_CHANGED,
  TG_CHANGE_REMOVED,
  TG_CHANGE_REVERTED, /* The same at both moments, but not all the time between. */
  TG_CHANGE_RETIRED,
  TG_CHANGE_DUPLICATE_KEY,
  TG_CHANGE_ONLY_IN_DATASET,
  TG_CHANGE_ONLY_IN_TRAIL,
  TG_CHANGE_DIFFERS,
  TG_CHANGE_NONE,
} TgChange;

#define TG_N_FIELD_CHANGES (TG_CHANGE_REVERTED + 1)

/* Any text may be NULL. Pairs are before and after. */
typedef struct
{
  TgChange change;
  TgRow field; /* An event that names the field. */
  TgRow event; /* The one that the line is about. */
  const char *old_value, *new_value;
  const char *old_label, *new_label; /* What the design decodes them to. */
  const char *old_unit, *new_unit;   /* Their symbols. */
  gboolean is_critical;
  TgFieldState state;

  TgRecord records[2];
  const char *site, *subject; /* Where no event names them. */
  const char *key, *variable;

  const char *kind, *label, *parent; /* Of a part of the design. */
  const char *subjects;
  const TgFilter *filter; /* Finds the events behind the line, where it has no one event. */

  guint count;
  guint counts[TG_N_FIELD_CHANGES];
} TgLine;

#define TG_LINE_EMPTY                                                                              \
  ((TgLine){ .change = TG_CHANGE_NONE,                                                             \
             .field = TG_ROW_NONE,                                                                 \
             .event = TG_ROW_NONE,                                                                 \
             .state = { .value = TG_VALUE_NONE, .cause = TG_ROW_NONE } })

/* A cell is one of these, or a TgColumn of the line's field or event. */
enum
{
  TG_CELL_CHANGE = 256,
  TG_CELL_DIFFERENCE,
  TG_CELL_AMOUNT, /* By which a number or a date changed, for people. */
  TG_CELL_CRITICAL,
  TG_CELL_STATE,
  TG_CELL_STATUS,
  TG_CELL_OUTDATED,
  TG_CELL_VALUE, /* The live one, or for people also a deleted one. */
  TG_CELL_DELETED_VALUE,
  TG_CELL_KEY,
  TG_CELL_VARIABLE,
  TG_CELL_OLD_LINE,
  TG_CELL_NEW_LINE,
  TG_CELL_KIND,
  TG_CELL_LABEL,
  TG_CELL_PARENT,
  TG_CELL_SUBJECTS,
  TG_CELL_COUNT, /* It and those after it are numbers. */
  TG_CELL_N_ADDED,
  TG_CELL_N_CHANGED,
  TG_CELL_N_REMOVED,
  TG_CELL_N_REVERTED,
};

/* The columns that name a field, with the least widths of those that people see. */
/* clang-format off */
#define TG_FIELD_COLUMNS(subject_title)                                                            \
  { .name = "study", .id = TG_COLUMN_STUDY },                                                      \
  { .name = "site", .id = TG_COLUMN_SITE },                                                        \
  { .name = "subject", .title = (subject_title), .id = TG_COLUMN_SUBJECT },                        \
  { .name = "visit", .title = N_ ("Visit"), .id = TG_COLUMN_VISIT, .width = 100 },                 \
  { .name = "visit_repeat", .id = TG_COLUMN_VISIT_REPEAT },                                        \
  { .name = "form", .title = N_ ("Form"), .id = TG_COLUMN_FORM, .width = 96 },                     \
  { .name = "form_repeat", .id = TG_COLUMN_FORM_REPEAT },                                          \
  { .name = "group", .id = TG_COLUMN_GROUP },                                                      \
  { .name = "group_repeat", .id = TG_COLUMN_GROUP_REPEAT },                                        \
  { .name = "item", .title = N_ ("Item"), .id = TG_COLUMN_ITEM, .width = 130 }
/* clang-format on */

#define TG_AMOUNT_COLUMN                                                                           \
  {                                                                                                \
    .title = N_ ("Difference"), .flags = TG_TABLE_OPTIONAL, .id = TG_CELL_AMOUNT                   \
  }

/* Who made the line's event, when and why, for programs. */
/* clang-format off */
#define TG_EVENT_COLUMNS                                                                           \
  { .name = "timestamp", .id = TG_COLUMN_TIMESTAMP },                                              \
  { .name = "user", .id = TG_COLUMN_USER },                                                        \
  { .name = "reason", .id = TG_COLUMN_REASON },                                                    \
  { .name = "event", .id = TG_COLUMN_ID }
/* clang-format on */

typedef struct _TgSheet TgSheet;

struct _TgSheet
{
  TgStudy *study;
  TgTable *table; /* Its summary is a sentence; with no lines, it says why. */
  GArray *lines;  /* TgLine, unless @make_line makes them from something smaller. */

  /* For the comparison that makes the sheet. */
  TgLine (*make_line) (const TgSheet *self, guint position);
  TgSheet *base; /* A sheet that this one borrows from. */
  GStringChunk *strings;
  gpointer data;
  GDestroyNotify free_data;
};

/* A column's id is its cell, which gives it its type, meaning and flags. */
TgSheet *tg_sheet_new (const TgStudy *study, const TgTableColumn *columns, guint line_size);
TgSheet *tg_sheet_ref (TgSheet *self);
void tg_sheet_unref (TgSheet *self);

/* "2 added, 1 changed", from a count for each TgChange; NULL if all are 0. */
char *tg_changes_describe (const guint *counts, guint n_counts);

/* The lines of @base whose site, subject, visit, form, item or variable, and words, match. Its
 * notes name the parts of @filter that such lines cannot answer. */
TgSheet *tg_sheet_narrow (TgSheet *base, const TgFilter *filter);

/* The same without the terms on who did what, or with only those. Neither has a period. */
TgFilter *tg_filter_dup_place (const TgFilter *filter);
TgFilter *tg_filter_dup_action (const TgFilter *filter);

TgLine tg_sheet_get_line (const TgSheet *self, guint position);

void tg_line_set_values (TgLine *self, const TgTrail *trail, TgValue before, TgValue after);

TgValueDiff tg_line_diff_values (const TgLine *self, const TgTrail *trail);

/* As programs read it; FALSE where null. */
gboolean tg_line_append_cell (const TgLine *self, const TgTrail *trail, guint cell, GString *out);

/* As people read it: with labels, repeats and translations. */
void tg_line_append_label (const TgLine *self, const TgTrail *trail, guint cell, GString *out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSheet, tg_sheet_unref)
