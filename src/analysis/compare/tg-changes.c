#include "analysis/compare/tg-changes.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "store/tg-field-pass.h"
#include "store/tg-query.h"
#include "store/tg-sort.h"

/* Small, as there may be one for every field. */
typedef struct
{
  TgRow before, after, cause;
  TgCode site, form;
  guint8 change;
  guint8 before_is_old : 1, after_is_old : 1, is_critical : 1;
} Change;

/* The events between the moments, and the changes that they belong to. */
typedef struct
{
  GArray *rows;    /* TgRow of each value event, ascending. */
  GArray *changes; /* guint32, for each of those. */

  /* A record's deletion or restoration names no item, and may cause many changes. */
  GArray *record_changes; /* guint32 */
} Between;

typedef struct
{
  guint32 first; /* One of its changes. */
  guint counts[TG_N_FIELD_CHANGES];
} Tally;

typedef struct
{
  Tally *by_site, *by_form;
} Tallies;

static const TgTableColumn columns[] = {
  TG_FIELD_COLUMNS (N_ ("Subject")),
  { .name = "change", .title = N_ ("Change"), .id = TG_CELL_CHANGE, .width = 80 },
  { .name = "old_value", .title = N_ ("From"), .id = TG_COLUMN_OLD_VALUE, .width = 112 },
  { .name = "new_value", .title = N_ ("To"), .id = TG_COLUMN_NEW_VALUE, .width = 112 },
  TG_AMOUNT_COLUMN,
  { .name = "critical", .id = TG_CELL_CRITICAL },
  TG_EVENT_COLUMNS,
  { .name = "old_unit", .id = TG_COLUMN_OLD_UNIT },
  { .name = "new_unit", .id = TG_COLUMN_UNIT },
  { 0 },
};

/* clang-format off */
#define COUNT_COLUMNS                                                                              \
  { .name = "added", .title = N_ ("Added"), .id = TG_CELL_N_ADDED, .width = 56 },                  \
  { .name = "changed", .title = N_ ("Changed"), .id = TG_CELL_N_CHANGED, .width = 68 },            \
  { .name = "removed", .title = N_ ("Removed"), .id = TG_CELL_N_REMOVED, .width = 72 },            \
  { .name = "reverted", .id = TG_CELL_N_REVERTED },                                                \
  { .name = "count", .id = TG_CELL_COUNT },                                                        \
  { 0 }
/* clang-format on */

static const TgTableColumn site_columns[] = {
  { .name = "site", .title = N_ ("Site"), .id = TG_COLUMN_SITE, .width = 110 }, COUNT_COLUMNS
};
static const TgTableColumn form_columns[] = {
  { .name = "form", .title = N_ ("Form"), .id = TG_COLUMN_FORM, .width = 110 }, COUNT_COLUMNS
};

static const Change *
get_change (const TgSheet *all, guint32 index)
{
  return &g_array_index (all->lines, Change, index);
}

/* A value event of the field. */
static TgRow
get_field_row (const Change *change)
{
  return change->after != TG_ROW_NONE    ? change->after
         : change->before != TG_ROW_NONE ? change->before
                                         : change->cause;
}

static TgLine
make_line (const TgSheet *all, guint position)
{
  const Change *change = get_change (all, position);
  TgLine line = TG_LINE_EMPTY;

  line.change = change->change;
  line.field = get_field_row (change);
  line.event = change->cause;
  line.is_critical = change->is_critical;
  tg_line_set_values (&line, all->study->trail, (TgValue){ change->before, change->before_is_old },
                      (TgValue){ change->after, change->after_is_old });
  return line;
}

static void
free_between (gpointer data)
{
  Between *between = data;

  g_array_unref (between->rows);
  g_array_unref (between->changes);
  g_array_unref (between->record_changes);
  g_free (between);
}

static gboolean
is_between (const TgMoment moments[2], const TgEvents *events, TgRow row)
{
  return row != TG_ROW_NONE
         && tg_moment_includes (&moments[0], events, row)
                != tg_moment_includes (&moments[1], events, row);
}

/* The last value event between the moments, if any of them wrote something else than @value. */
static TgRow
find_detour (const TgStudy *study, const TgMoment moments[2], guint field, TgValue value)
{
  gboolean strayed = FALSE;
  TgRow last = TG_ROW_NONE;

  TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
    if (is_between (moments, study->events, row)
        && tg_event_type_is_value (tg_events_get_type (study->events, row)))
      {
        strayed |=
            !tg_value_is_same (tg_value_written_by (study->events, row), value, study->events);
        last = row;
      }
  return strayed ? last : TG_ROW_NONE;
}

/* A late delivery may bring a value from before a record's last event, which both moments hold. */
static TgRow
find_cause (const TgStudy *study, const TgMoment moments[2], const TgFieldState *from,
            const TgFieldState *to)
{
  const TgRow candidates[] = { to->cause, from->cause, to->value.row, from->value.row };

  for (gsize i = 0; i < G_N_ELEMENTS (candidates); i++)
    if (is_between (moments, study->events, candidates[i]))
      return candidates[i];
  return MIN (to->cause, from->cause);
}

typedef struct
{
  TgRow row;
  guint32 change;
} Cause;

/* What a share of the fields gives. Its changes count from 0. */
typedef struct
{
  TgList changes;
  TgList causes; /* Cause, for each value event between the moments. */
} Share;

typedef struct
{
  TgSheet *all;
  TgMoment from, to;
  TgList causes; /* Cause, of all shares so far. */
  const TgProgress *progress;
  GError **error;
  int is_cancelled; /* Atomic. */
} Comparison;

static void
compare_field (const Comparison *self, TgFieldCursor *cursor, guint field,
               const TgMoment moments[2], Share *share)
{
  const TgStudy *study = self->all->study;
  const TgFieldState from = tg_field_cursor_read (cursor, field, moments[0]);
  const TgFieldState to = tg_field_cursor_read (cursor, field, moments[1]);
  const TgValue before = tg_field_state_get_live_value (&from);
  const TgValue after = tg_field_state_get_live_value (&to);
  Change change = { .before = before.row,
                    .after = after.row,
                    .form = tg_study_get_item (study, field)->form,
                    .change = before.row == TG_ROW_NONE  ? TG_CHANGE_ADDED
                              : after.row == TG_ROW_NONE ? TG_CHANGE_REMOVED
                                                         : TG_CHANGE_CHANGED,
                    .before_is_old = before.is_old != FALSE,
                    .after_is_old = after.is_old != FALSE,
                    .is_critical =
                        (tg_study_get_item (study, field)->traits & TG_TRAIT_CRITICAL) != 0 };

  if (from.cause == to.cause && from.value.row == to.value.row && from.is_deleted == to.is_deleted)
    return;
  change.cause = find_cause (study, moments, &from, &to);
  if (tg_value_is_same (before, after, study->events))
    {
      const TgRow detour = find_detour (study, moments, field, after);

      /* Without a detour, only a record's restoration shows that the value was gone a while. */
      if (detour != TG_ROW_NONE)
        change.cause = detour;
      else if (after.row == TG_ROW_NONE
               || tg_events_get_type (study->events, change.cause) != TG_EVENT_RECORD_RESTORED)
        return;
      change.change = TG_CHANGE_REVERTED;
    }
  change.site = tg_study_get_code (study, get_field_row (&change), TG_COLUMN_SITE);
  TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
    if (is_between (moments, study->events, row)
        && tg_event_type_is_value (tg_events_get_type (study->events, row)))
      tg_list_add (&share->causes, Cause, (Cause){ row, share->changes.len });
  tg_list_add (&share->changes, Change, change);
}

static gboolean
has_events_between (const TgStudy *study, const TgMoment moments[2], guint field)
{
  TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
    if (is_between (moments, study->events, row))
      return TRUE;
  return FALSE;
}

/* Most fields have no event between the moments, and no deletion around them. */
static void
consider_field (const Comparison *self, TgFieldCursor *cursor, guint field, Share *share)
{
  const TgMoment moments[] = {
    tg_field_cursor_fix_moment (cursor, field, self->from),
    self->to.kind == TG_MOMENT_FIXED ? self->to
                                     : tg_field_cursor_fix_moment (cursor, field, self->to),
  };

  if (cursor->around->deletes || has_events_between (self->all->study, moments, field))
    compare_field (self, cursor, field, moments, share);
}

static void
compare_share (TgFieldShare fields, gpointer share, gpointer data)
{
  Comparison *self = data;

  if (g_atomic_int_get (&self->is_cancelled))
    return;
  for (guint field = fields.first; field < fields.end; field++)
    {
      if ((field - fields.first) % TG_PREFETCH_FIELDS == 0)
        tg_field_cursor_prefetch (fields.cursor, field, NULL);
      if (self->all->study->latest_values[field] != TG_ROW_NONE)
        consider_field (self, fields.cursor, field, share);
    }
}

static void
take_share (TgFieldShare fields, gpointer state, gpointer data)
{
  Comparison *self = data;
  Share *share = state;
  const TgStudy *study = self->all->study;
  GArray *lines = self->all->lines;

  TG_FOR_EACH (const Cause, cause, &share->causes)
    tg_list_add (&self->causes, Cause, (Cause){ cause->row, lines->len + cause->change });
  TG_FOR_EACH (const Change, change, &share->changes)
    {
      if (!tg_event_type_is_value (tg_events_get_type (study->events, change->cause)))
        g_array_append_val (((Between *) self->all->data)->record_changes, lines->len);
      g_array_append_vals (lines, change, 1);
    }
  share->causes.len = share->changes.len = 0;
  if (!g_atomic_int_get (&self->is_cancelled)
      && !tg_progress_step (self->progress, _ ("Replaying the trail"),
                            (double) fields.end / study->fields->n_fields, self->error))
    g_atomic_int_set (&self->is_cancelled, TRUE);
}

static void
clear_share (gpointer share)
{
  tg_list_clear (&((Share *) share)->changes);
  tg_list_clear (&((Share *) share)->causes);
}

static void
read_cause_rows (const guint32 *places, guint length, guint64 *keys, gconstpointer causes)
{
  for (guint i = 0; i < length; i++)
    keys[i] = ((const Cause *) causes)[places[i]].row;
}

static void
list_causes (Between *self, const TgList *causes, guint n_rows)
{
  tg_auto_array guint32 *places = tg_rows_new_counting (causes->len);

  tg_sort_rows (places, causes->len,
                &(TgSortKeys){ read_cause_rows, causes->data, tg_count_bits (n_rows) }, NULL);
  g_array_set_size (self->rows, causes->len);
  g_array_set_size (self->changes, causes->len);
  for (guint i = 0; i < causes->len; i++)
    {
      g_array_index (self->rows, TgRow, i) = g_array_index (causes, Cause, places[i]).row;
      g_array_index (self->changes, guint32, i) = g_array_index (causes, Cause, places[i]).change;
    }
}

TgSheet *
tg_changes_compare (const TgStudy *study, TgMoment from, TgMoment to, const TgProgress *progress,
                    GError **error)
{
  static const TgFieldPass pass = { compare_share, take_share, sizeof (Share), clear_share };
  g_autoptr (TgSheet) all = tg_sheet_new (study, columns, sizeof (Change));
  Comparison comparison = { all, from, to, .progress = progress, .error = error };
  Between *between = g_new (Between, 1);

  *between = (Between){ g_array_new (FALSE, FALSE, sizeof (TgRow)),
                        g_array_new (FALSE, FALSE, sizeof (guint32)),
                        g_array_new (FALSE, FALSE, sizeof (guint32)) };
  all->data = between;
  all->free_data = free_between;
  all->make_line = make_line;

  tg_field_pass_run (&pass, study->trail, &comparison);
  if (!comparison.is_cancelled)
    list_causes (between, &comparison.causes, study->events->n_rows);
  tg_list_clear (&comparison.causes);
  return comparison.is_cancelled ? NULL : g_steal_pointer (&all);
}

/* Adds 1 to @hits for each of @rows that matches. */
static void
count_matches (const TgTrail *trail, const TgFilter *filter, const GArray *rows, guint8 *hits)
{
  g_autoptr (GArray) kept = tg_trail_select (trail, filter, rows);

  for (guint i = 0, k = 0; k < kept->len; i++)
    if (g_array_index (rows, TgRow, i) == g_array_index (kept, TgRow, k))
      {
        hits[i]++;
        k++;
      }
}

/* The field must be in the filter's place, and the record's event must be its action. */
static void
choose_record_changes (const TgSheet *all, const TgFilter *filter, guint8 *is_chosen)
{
  const GArray *indexes = ((const Between *) all->data)->record_changes;
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (GArray) causes = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (TgFilter) place = tg_filter_dup_place (filter);
  g_autoptr (TgFilter) action = tg_filter_dup_action (filter);
  g_autoptr (TgFilter) words = tg_filter_new ();
  g_autofree guint8 *hits = g_new0 (guint8, indexes->len + 1);
  g_autofree guint8 *word_hits = g_new0 (guint8, indexes->len + 1);

  TG_FOR_EACH (guint32, index, indexes)
    {
      g_array_append_vals (fields, &(TgRow){ get_field_row (get_change (all, *index)) }, 1);
      g_array_append_val (causes, get_change (all, *index)->cause);
    }
  tg_filter_set_search (words, filter->search);
  count_matches (all->study->trail, place, fields, hits);
  count_matches (all->study->trail, action, causes, hits);
  count_matches (all->study->trail, words, fields, word_hits);
  count_matches (all->study->trail, words, causes, word_hits);
  for (guint i = 0; i < indexes->len; i++)
    is_chosen[g_array_index (indexes, guint32, i)] |= hits[i] == 2 && word_hits[i] > 0;
}

/* A flag for each change; NULL if all are chosen. */
static guint8 *
choose_changes (const TgSheet *all, const TgFilter *scope)
{
  const Between *between = all->data;
  g_autoptr (TgFilter) filter = tg_filter_copy (scope);
  g_autofree guint8 *hits = NULL;
  guint8 *is_chosen;

  filter->from = filter->to = TG_TIME_NONE;
  if (tg_filter_is_empty (filter))
    return NULL;
  hits = g_new0 (guint8, between->rows->len + 1);
  is_chosen = g_new0 (guint8, all->lines->len + 1);
  count_matches (all->study->trail, filter, between->rows, hits);
  for (guint i = 0; i < between->rows->len; i++)
    if (hits[i] != 0)
      is_chosen[g_array_index (between->changes, guint32, i)] = TRUE;
  if (between->record_changes->len > 0)
    choose_record_changes (all, filter, is_chosen);
  return is_chosen;
}

static TgLine
borrow_line (const TgSheet *self, guint position)
{
  return make_line (self->base, g_array_index (self->lines, guint32, position));
}

static void
free_tallies (gpointer data)
{
  Tallies *tallies = data;

  g_free (tallies->by_site);
  g_free (tallies->by_form);
  g_free (tallies);
}

static guint
count_codes (const TgSheet *sheet, TgColumn column)
{
  return tg_dictionary_get_size (tg_trail_get_dictionary (sheet->study->trail, column));
}

static void
summarize (TgSheet *self, guint *counts, TgChangesFlags flags)
{
  g_autofree char *reverted = tg_text_format_count (counts[TG_CHANGE_REVERTED]);
  g_autofree char *listed = NULL;
  char *undated = tg_moments_describe_undated (self->study->trail);

  if ((flags & TG_CHANGES_WITH_REVERTED) == 0 && counts[TG_CHANGE_REVERTED] > 0)
    {
      tg_table_add_note (self->table,
                         ngettext ("%s field changed and changed back, and is not listed.",
                                   "%s fields changed and changed back, and are not listed.",
                                   counts[TG_CHANGE_REVERTED]),
                         reverted);
      counts[TG_CHANGE_REVERTED] = 0;
    }
  if (undated != NULL)
    tg_table_take_note (self->table, undated);
  listed = tg_changes_describe (counts, TG_N_FIELD_CHANGES);
  tg_table_take_summary (
      self->table, listed != NULL ? g_strdup_printf (_ ("Values: %s."), listed)
                   : tg_rows_count (self->study->values) == 0
                       ? g_strdup (_ ("The trail records no values, so nothing can be compared."))
                   : self->base->lines->len > 0
                       ? g_strdup (_ ("No value in scope differs between these moments."))
                       : g_strdup (_ ("No value differs between these moments.")));
}

TgSheet *
tg_changes_narrow (TgSheet *all, const TgFilter *filter, TgChangesFlags flags)
{
  TgSheet *self = tg_sheet_new (all->study, columns, sizeof (guint32));
  g_autofree guint8 *is_chosen = choose_changes (all, filter);
  Tallies *tallies = g_new (Tallies, 1);
  guint counts[TG_N_FIELD_CHANGES] = { 0 }, n_kept = 0;

  *tallies = (Tallies){ g_new0 (Tally, count_codes (all, TG_COLUMN_SITE)),
                        g_new0 (Tally, count_codes (all, TG_COLUMN_FORM)) };
  self->base = tg_sheet_ref (all);
  self->make_line = borrow_line;
  self->data = tallies;
  self->free_data = free_tallies;

  g_array_set_size (self->lines, all->lines->len);
  for (guint32 i = 0; i < all->lines->len; i++)
    {
      const Change *change = get_change (all, i);

      if ((is_chosen != NULL && !is_chosen[i])
          || ((flags & TG_CHANGES_ONLY_CRITICAL) != 0 && !change->is_critical))
        continue;
      counts[change->change]++;
      if (change->change == TG_CHANGE_REVERTED && (flags & TG_CHANGES_WITH_REVERTED) == 0)
        continue;
      g_array_index (self->lines, guint32, n_kept++) = i;
      tallies->by_site[change->site].first = tallies->by_form[change->form].first = i;
      tallies->by_site[change->site].counts[change->change]++;
      tallies->by_form[change->form].counts[change->change]++;
    }
  g_array_set_size (self->lines, n_kept);
  summarize (self, counts, flags);
  return self;
}

static int
compare_counts (gconstpointer a, gconstpointer b)
{
  const guint first = ((const TgLine *) a)->count, second = ((const TgLine *) b)->count;

  return (first < second) - (first > second);
}

TgSheet *
tg_changes_count (TgSheet *narrowed, TgColumn column)
{
  const gboolean by_site = column == TG_COLUMN_SITE;
  const Tallies *tallies = narrowed->data;
  TgSheet *self =
      tg_sheet_new (narrowed->study, by_site ? site_columns : form_columns, sizeof (TgLine));

  for (TgCode code = 0; code < count_codes (narrowed, column); code++)
    {
      const Tally *tally = by_site ? &tallies->by_site[code] : &tallies->by_form[code];
      TgLine line = TG_LINE_EMPTY;

      for (TgChange change = 0; change < TG_N_FIELD_CHANGES; change++)
        line.count += line.counts[change] = tally->counts[change];
      if (line.count == 0)
        continue;
      line.field = get_field_row (get_change (narrowed->base, tally->first));
      g_array_append_val (self->lines, line);
    }
  g_array_sort (self->lines, compare_counts);
  tg_table_take_summary (self->table, g_strdup (tg_table_get_summary (narrowed->table)));
  tg_table_copy_notes (self->table, narrowed->table);
  return self;
}

gboolean
tg_changes_check_critical (const TgStudy *study, GError **error)
{
  return (study->traits & TG_TRAIT_CRITICAL) != 0
         || tg_fail (error, TG_ERROR_NOT_FOUND,
                     _ ("The plan names no item of this trail as critical. Name some under "
                        "“critical” in the plan's [items]."));
}
