#include "case/queue/tg-queue-view.h"

#include "core/tg-i18n.h"
#include "store/tg-query.h"

static const struct
{
  const char *name;
  const char *label;
} shows[TG_N_SHOWS] = {
  [TG_SHOW_WAITING] = { "waiting", N_ ("To review") },
  [TG_SHOW_NEW] = { "new", N_ ("New in last delivery") },
  [TG_SHOW_OPEN] = { "open", N_ ("Never decided") },
  [TG_SHOW_CHANGED] = { "changed", N_ ("Changed since decided") },
  [TG_SHOW_CONFLICT] = { "conflict", N_ ("Decisions conflict") },
  [TG_SHOW_FOLLOW_UP] = { "follow-up", N_ ("To follow up") },
  [TG_SHOW_ISSUE] = { "issue", N_ ("Issues") },
  [TG_SHOW_DECIDED] = { "decided", N_ ("Decided") },
  [TG_SHOW_LAPSED] = { "lapsed", N_ ("No longer found") },
  [TG_SHOW_ALL] = { "all", N_ ("Any status") },
};

static const struct
{
  const char *name;
  const char *label;
  const char *none;
  TgColumn column;
} groupings[TG_N_GROUPINGS] = {
  [TG_GROUP_BY_CHECK] = { "check", N_ ("By check"), NULL, TG_N_COLUMNS },
  [TG_GROUP_BY_SITE] = { "site", N_ ("By site"), N_ ("No single site"), TG_COLUMN_SITE },
  [TG_GROUP_BY_SUBJECT] = { "subject", N_ ("By subject"), N_ ("No single subject"),
                            TG_COLUMN_SUBJECT },
  [TG_GROUP_BY_USER] = { "user", N_ ("By user"), N_ ("No single user"), TG_COLUMN_USER },
};

const char *
tg_show_get_name (TgShow show)
{
  return shows[show].name;
}

const char *
tg_show_get_label (TgShow show)
{
  return _ (shows[show].label);
}

gboolean
tg_show_includes (TgShow show, const TgQueueItem *item)
{
  switch (show)
    {
    case TG_SHOW_WAITING:
      return tg_queue_item_is_waiting (item);
    case TG_SHOW_NEW:
      return item->is_new;
    case TG_SHOW_OPEN:
      return item->status == TG_FINDING_OPEN;
    case TG_SHOW_CHANGED:
      return item->status == TG_FINDING_CHANGED;
    case TG_SHOW_CONFLICT:
      return item->status == TG_FINDING_CONFLICT;
    case TG_SHOW_FOLLOW_UP:
      return item->decision != NULL && item->decision->verdict == TG_VERDICT_FOLLOW_UP;
    case TG_SHOW_ISSUE:
      return item->decision != NULL && item->decision->verdict == TG_VERDICT_ISSUE;
    case TG_SHOW_DECIDED:
      return item->status == TG_FINDING_DECIDED;
    case TG_SHOW_LAPSED:
      return item->status == TG_FINDING_LAPSED;
    default:
      return TRUE;
    }
}

const char *
tg_grouping_get_name (TgGrouping grouping)
{
  return groupings[grouping].name;
}

const char *
tg_grouping_get_label (TgGrouping grouping)
{
  return _ (groupings[grouping].label);
}

/* How far a row passes the filter. */
enum
{
  UNUSED,
  IN_A_FINDING,
  PASSES_BUT_FOR_SEARCH,
  PASSES
};

static void
mark_rows (guint8 *marks, const GArray *rows, guint8 mark)
{
  for (guint i = 0; i < rows->len; i++)
    marks[g_array_index (rows, TgRow, i)] = mark;
}

/* Only rows that some finding holds are tested, and those are usually few. */
static guint8 *
judge_rows (const TgQueue *queue, const TgFilter *filter)
{
  const TgTrail *trail = tg_queue_get_trail (queue);
  const guint n_rows = tg_trail_get_n_rows (trail);
  guint8 *marks = tg_array_new (guint8, n_rows + 1);
  g_autoptr (TgFilter) without_search = tg_filter_copy (filter);
  g_autoptr (GArray) held = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (GArray) narrowed = NULL;
  g_autoptr (GArray) searched = NULL;

  for (guint i = 0; i < tg_queue_get_count (queue); i++)
    mark_rows (marks, tg_queue_get (queue, i)->finding->rows, IN_A_FINDING);
  for (const guint8 *at = marks;
       (at = memchr (at, IN_A_FINDING, n_rows - (gsize) (at - marks))) != NULL; at++)
    g_array_append_vals (held, &(TgRow){ (TgRow) (at - marks) }, 1);

  tg_filter_set_search (without_search, NULL);
  narrowed = tg_trail_select (trail, without_search, held);
  searched = tg_trail_select (trail, filter, narrowed);
  mark_rows (marks, narrowed, PASSES_BUT_FOR_SEARCH);
  mark_rows (marks, searched, PASSES);
  return marks;
}

static gboolean
keys_pass (const TgQueueItem *item, const TgTrail *trail, const TgFilter *filter)
{
  for (guint i = 0; i < filter->terms->len; i++)
    {
      const TgFilterTerm *term = filter->terms->pdata[i];
      const char *const *values = (const char *const *) term->values;
      const char *key = term->column < TG_N_TEXT_COLUMNS
                            ? tg_finding_get_text (item->finding, trail, term->column)
                            : NULL;
      const char *label = key != NULL ? tg_queue_item_get_label (item, trail, term->column) : NULL;
      const gboolean is_named = g_strv_contains (values, key != NULL ? key : "")
                                || (label != NULL && g_strv_contains (values, label));

      if (term->enabled && is_named == term->negated)
        return FALSE;
    }
  return filter->from == TG_TIME_NONE && filter->to == TG_TIME_NONE;
}

static char *
fold (const char *text)
{
  return g_str_is_ascii (text) ? g_ascii_strdown (text, -1) : g_utf8_casefold (text, -1);
}

static gboolean
says_all (const TgFinding *finding, char *const *words)
{
  g_autofree char *summary = fold (tg_finding_get_summary (finding));
  g_autofree char *title = fold (tg_queue_get_title (finding->check));

  /* Only a whole id counts, or any short number would match one by chance. */
  for (; *words != NULL; words++)
    if (strstr (summary, *words) == NULL && strstr (title, *words) == NULL
        && !g_str_equal (finding->id, *words))
      return FALSE;
  return TRUE;
}

GPtrArray *
tg_queue_list_in_scope (const TgQueue *queue, const TgFilter *filter)
{
  tg_auto_array guint8 *marks = tg_filter_is_empty (filter) ? NULL : judge_rows (queue, filter);
  g_autofree char *search = fold (filter->search != NULL ? filter->search : "");
  g_auto (GStrv) words = g_strsplit (search, " ", -1);
  GPtrArray *list = g_ptr_array_sized_new (tg_queue_get_count (queue));

  for (guint i = 0; i < tg_queue_get_count (queue); i++)
    {
      const TgQueueItem *item = tg_queue_get (queue, i);
      const GArray *rows = item->finding->rows;
      guint8 best = marks == NULL ? PASSES : UNUSED;

      for (guint j = 0; best != PASSES && j < rows->len; j++)
        best = MAX (best, marks[g_array_index (rows, TgRow, j)]);
      if (best == UNUSED && keys_pass (item, tg_queue_get_trail (queue), filter))
        best = PASSES_BUT_FOR_SEARCH;
      if (best == PASSES || (best == PASSES_BUT_FOR_SEARCH && says_all (item->finding, words)))
        g_ptr_array_add (list, (gpointer) item);
    }
  return list;
}

void
tg_finding_group_free (TgFindingGroup *self)
{
  g_ptr_array_unref (self->items);
  g_free (self);
}

static int
compare_groups (gconstpointer a, gconstpointer b)
{
  const TgFindingGroup *first = *(const TgFindingGroup *const *) a;
  const TgFindingGroup *second = *(const TgFindingGroup *const *) b;

  if ((*first->key == '\0') != (*second->key == '\0'))
    return *first->key == '\0' ? 1 : -1;
  for (gsize i = 0; i < G_N_ELEMENTS (first->by_severity); i++)
    if (first->by_severity[i] != second->by_severity[i])
      return first->by_severity[i] > second->by_severity[i] ? -1 : 1;
  return tg_text_compare_natural (first->label, second->label);
}

static const char *
get_group_label (const TgQueueItem *item, const TgTrail *trail, TgGrouping grouping)
{
  const char *label = grouping == TG_GROUP_BY_CHECK
                          ? tg_queue_get_title (item->finding->check)
                          : tg_queue_item_get_label (item, trail, groupings[grouping].column);

  return label != NULL && *label != '\0' ? label : _ (groupings[grouping].none);
}

GPtrArray *
tg_queue_group (const TgQueue *queue, const GPtrArray *list, TgGrouping grouping)
{
  const TgTrail *trail = tg_queue_get_trail (queue);
  g_autoptr (GHashTable) by_key = g_hash_table_new (g_str_hash, g_str_equal);
  GPtrArray *groups = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_finding_group_free);

  for (guint i = 0; i < list->len; i++)
    {
      const TgQueueItem *item = list->pdata[i];
      const char *text =
          grouping == TG_GROUP_BY_CHECK
              ? item->finding->check->id
              : tg_finding_get_text (item->finding, trail, groupings[grouping].column);
      const char *key = text != NULL ? text : "";
      TgFindingGroup *group = g_hash_table_lookup (by_key, key);

      if (group == NULL)
        {
          group = g_new (TgFindingGroup, 1);
          *group = (TgFindingGroup){
            key, get_group_label (item, trail, grouping), g_ptr_array_new (), { 0 }
          };
          g_hash_table_insert (by_key, (gpointer) key, group);
          g_ptr_array_add (groups, group);
        }
      g_ptr_array_add (group->items, (gpointer) item);
      group->by_severity[item->finding->severity]++;
    }
  if (grouping != TG_GROUP_BY_CHECK)
    g_ptr_array_sort (groups, compare_groups);
  return groups;
}
