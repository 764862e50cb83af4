#include "case/cache/tg-kept-findings.h"

#include "core/tg-digest.h"

/* One check's part of the results. */
typedef struct
{
  TgCheckResult result;
  GPtrArray *findings;
} KeptCheck;

typedef struct
{
  const TgTrail *trail;
  const TgCheck *check;
} CheckContext;

static void
pack_rows (TgPacker *packer, GArray **rows, guint n_rows)
{
  if (tg_packer_is_reading (packer))
    *rows = g_array_new (FALSE, FALSE, sizeof (TgRow));
  tg_pack_array (packer, *rows);
  TG_FOR_EACH (const TgRow, row, *rows)
    tg_packer_require (packer, *row < n_rows);
}

static void
pack_record (TgPacker *packer, TgRecord *record, const TgTrail *trail)
{
  const guint n_datasets = tg_trail_get_n_datasets (trail);
  guint index = 0;

  while (!tg_packer_is_reading (packer) && index < n_datasets
         && tg_trail_get_dataset (trail, index) != record->dataset)
    index++;
  index = tg_pack_number (packer, index, n_datasets);
  if (packer->is_broken)
    return;
  if (tg_packer_is_reading (packer))
    record->dataset = tg_trail_get_dataset (trail, index);
  TG_PACK_BELOW (packer, record->row, tg_dataset_get_n_rows (record->dataset));
}

static void
pack_records (TgPacker *packer, GArray **records, const TgTrail *trail)
{
  TgRecord *record;
  guint count;

  if (!tg_pack_number (packer, *records != NULL, TRUE + 1))
    return;
  if (tg_packer_is_reading (packer))
    *records = g_array_new (FALSE, FALSE, sizeof (TgRecord));
  count = tg_pack_count (packer, (*records)->len);
  for (guint i = 0; (record = tg_pack_element (packer, *records, i, count)) != NULL; i++)
    pack_record (packer, record, trail);
}

static void
pack_finding (TgPacker *packer, TgFinding *self)
{
  const guint n_rows = tg_trail_get_n_rows (self->trail);

  tg_pack_string (packer, &self->id);
  TG_PACK_BELOW (packer, self->severity, TG_SEVERITY_LOW + 1);
  tg_pack_message (packer, &self->message);
  pack_rows (packer, &self->rows, n_rows);
  pack_records (packer, &self->records, self->trail);
  TG_PACK_INTEGERS (packer, self->key_row);
  TG_PACK_BELOW (packer, self->level, TG_N_LEVELS);
  tg_pack_string (packer, &self->extent);
  if (tg_pack_number (packer, self->texts != NULL, TRUE + 1) && tg_packer_is_reading (packer))
    self->texts = g_new0 (char *, TG_N_TEXT_COLUMNS);
  for (TgColumn column = 0; self->texts != NULL && column < TG_N_TEXT_COLUMNS; column++)
    tg_pack_string (packer, &self->texts[column]);
  tg_packer_require (packer, self->id != NULL && self->message != NULL
                                 && (self->key_row < n_rows
                                     || (self->key_row == TG_ROW_NONE && self->texts != NULL)));
}

static void
pack_result (TgPacker *packer, TgCheckResult *self)
{
  tg_pack_messages (packer, self->why_lines);
  tg_pack_message (packer, &self->why);
  tg_pack_string (packer, &self->settings);
  TG_PACK_BELOW (packer, self->status, TG_CHECK_OFF + 1);
  TG_PACK_BOOLEAN (packer, self->lacks_only_zone);
  tg_packer_require (packer, self->settings != NULL);
}

static gpointer
pack_check (TgPacker *packer, gpointer value, gconstpointer data)
{
  const CheckContext *context = data;
  KeptCheck *self = value != NULL ? value : g_new0 (KeptCheck, 1);

  if (value == NULL)
    *self = (KeptCheck){ { .check = context->check, .why_lines = tg_messages_new () },
                         g_ptr_array_new_with_free_func ((GDestroyNotify) tg_finding_free) };
  pack_result (packer, &self->result);
  self->result.n_findings = tg_pack_count (packer, self->findings->len);
  for (guint i = 0; i < self->result.n_findings && !packer->is_broken; i++)
    {
      const TgFinding blank = { .check = context->check,
                                .trail = context->trail,
                                .settings = self->result.settings };

      if (value == NULL)
        g_ptr_array_add (self->findings, g_memdup2 (&blank, sizeof blank));
      pack_finding (packer, self->findings->pdata[i]);
    }
  return self;
}

static void
free_check (gpointer data)
{
  KeptCheck *self = data;

  tg_check_result_clear (&self->result);
  g_ptr_array_unref (self->findings);
  g_free (self);
}

static TgCacheKey
make_check_key (TgCacheKey key, const CheckContext *context)
{
  static const TgCacheKind kind = { .pack = pack_check, .free = free_check };

  key.kind = &kind;
  key.context = context;
  key.name = context->check->id;
  return key;
}

guint
tg_cache_recall_checks (TgCache *self, TgCacheKey key, TgResults *results)
{
  guint count = 0;

  for (guint i = 0; i < tg_checks_get_count (); i++)
    {
      const CheckContext context = { results->trail, tg_checks_get (i) };
      const TgCacheKey own = make_check_key (key, &context);
      g_autofree KeptCheck *kept = tg_cache_recall (self, &own);

      if (kept == NULL)
        continue;
      results->checks[i] = kept->result;
      g_ptr_array_extend_and_steal (results->findings, kept->findings);
      count++;
    }
  return count;
}

/* A KeptCheck for each check, which borrows all but its list. */
static KeptCheck *
split_by_check (const TgResults *results)
{
  KeptCheck *checks = g_new (KeptCheck, tg_checks_get_count ());

  for (guint i = 0; i < tg_checks_get_count (); i++)
    checks[i] = (KeptCheck){ results->checks[i], g_ptr_array_new () };
  for (guint i = 0; i < results->findings->len; i++)
    {
      TgFinding *finding = results->findings->pdata[i];

      g_ptr_array_add (checks[finding->check - tg_checks_get (0)].findings, finding);
    }
  return checks;
}

/* With @differing it compares, and keeps nothing. */
static void
offer_checks (TgCache *self, TgCacheKey key, const TgResults *results, const GStrv *reads,
              GStrvBuilder *differing)
{
  g_autofree KeptCheck *checks = split_by_check (results);

  for (guint i = 0; i < tg_checks_get_count (); i++)
    {
      const CheckContext context = { results->trail, tg_checks_get (i) };
      const TgCacheKey own = make_check_key (key, &context);

      if (reads[i] != NULL && differing == NULL)
        tg_cache_keep (self, &own, &checks[i], reads[i]);
      else if (reads[i] != NULL && tg_cache_differs (self, &own, &checks[i]))
        g_strv_builder_add (differing, own.name);
      g_ptr_array_unref (checks[i].findings);
    }
}

void
tg_cache_keep_checks (TgCache *self, TgCacheKey key, const TgResults *results, const GStrv *reads)
{
  offer_checks (self, key, results, reads, NULL);
}

GStrv
tg_cache_list_differing_checks (TgCache *self, TgCacheKey key, const TgResults *results,
                                const GStrv *reads)
{
  g_autoptr (GStrvBuilder) differing = g_strv_builder_new ();

  offer_checks (self, key, results, reads, differing);
  return g_strv_builder_end (differing);
}

static void
pack_habit (TgPacker *packer, TgHabit *self, const TgFinding *lead)
{
  const gboolean is_of_site = (gboolean) tg_pack_number (packer, self->by == TG_COLUMN_SITE, 2);

  if (tg_packer_is_reading (packer))
    {
      self->by = is_of_site ? TG_COLUMN_SITE : TG_COLUMN_USER;
      self->owner = tg_finding_get_owner (lead, self->by);
    }
  TG_PACK_INTEGERS (packer, self->n_findings);
  TG_PACK_BELOW (packer, self->occasions, TG_N_OCCASIONS);
  TG_PACK_INTEGERS (packer, self->n_occasions);
  TG_PACK_DOUBLES (packer, self->elsewhere);
  TG_PACK_INTEGERS (packer, self->period);
  TG_PACK_BELOW (packer, self->trend, TG_TREND_STOPPED + 1);
}

/* @lead is the index of the finding that it is named for, when writing. Returns that. */
static guint
pack_outline (TgPacker *packer, TgOutline *self, guint lead, const TgQueued *queued)
{
  lead = tg_pack_number (packer, lead, queued->n_findings);
  tg_pack_bytes (packer, self->id, sizeof self->id - 1);
  TG_PACK_BELOW (packer, self->kind, TG_EPISODE_CHANCE + 1);
  TG_PACK_BOOLEAN (packer, self->is_grave);
  TG_PACK_DOUBLES (packer, self->expected);
  if (packer->is_broken)
    return 0;
  if (tg_packer_is_reading (packer))
    {
      self->lead = queued->findings[lead];
      self->habit = self->kind == TG_EPISODE_HABIT ? g_new0 (TgHabit, 1) : NULL;
    }
  if (self->habit != NULL)
    pack_habit (packer, self->habit, self->lead);
  return lead;
}

static gpointer
pack_outlines (TgPacker *packer, gpointer value, gconstpointer context)
{
  const TgQueued *queued = context;
  TgOutlines *self = value != NULL ? value : tg_outlines_new_empty (queued->n_findings);
  const guint count = tg_pack_count (packer, self->all->len);
  g_autofree guint *leads = g_new0 (guint, (gsize) count + 1);
  TgOutline *outline;

  for (guint i = 0; i < queued->n_findings; i++)
    {
      TG_PACK_BELOW (packer, self->indices[i], count);
      TG_PACK_BELOW (packer, self->acts[i], queued->n_findings);
      if (value != NULL
          && g_array_index (self->all, TgOutline, self->indices[i]).lead == queued->findings[i])
        leads[self->indices[i]] = i;
    }
  for (guint i = 0; (outline = tg_pack_element (packer, self->all, i, count)) != NULL; i++)
    {
      const guint lead = pack_outline (packer, outline, leads[i], queued);

      tg_packer_require (packer, !packer->is_broken && self->indices[lead] == i);
    }
  return self;
}

const TgCacheKind tg_outlines_kind = { .pack = pack_outlines,
                                       .free = (GDestroyNotify) tg_outlines_free };

/* A built-in check's finding follows from the trail and the plan, but a reviewer's own and a lapsed
 * one come from the log. */
char *
tg_queued_dup_digest (const TgQueued *queued)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();

  tg_digest_update (digest, &queued->n_standing, sizeof queued->n_standing);
  for (guint i = 0; i < queued->n_findings; i++)
    {
      const TgFinding *finding = queued->findings[i];
      const guint numbers[] = { finding->severity, finding->key_row, finding->rows->len };

      tg_digest_add_string (digest, finding->id);
      tg_digest_update (digest, numbers, sizeof numbers);
      if (finding->check->run != NULL && i < queued->n_standing)
        continue;
      tg_digest_add_string (digest, finding->check->id);
      tg_digest_update (digest, finding->rows->data, finding->rows->len * sizeof (TgRow));
      for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
        tg_digest_add_string (digest, tg_finding_get_text (finding, finding->trail, column));
    }
  return tg_digest_finish_hex (digest);
}
