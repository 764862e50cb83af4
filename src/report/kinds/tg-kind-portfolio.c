/* Several cases side by side. Each site is scored within its own study. Studies number their sites
 * apart, so sites are joined by name, and by key only where they have no name. */
#include "case/queue/tg-queue-view.h"
#include "case/ranking/tg-ranking.h"
#include "report/kinds/tg-report-parts.h"

/* One site in one study. */
typedef struct
{
  const char *study;
  const TgScoredGroup *group;
  gboolean is_red; /* In its study's ranking. */
  TgFindingCounts counts;
} Membership;

typedef struct
{
  const char *name;
  gboolean is_named;
  GArray *memberships;
  guint n_weak, n_red;
} Site;

typedef struct
{
  TgReport *report;
  GPtrArray *cases; /* TgSnapshot */
  GPtrArray *cards; /* TgScorecard, one for each. */
  GPtrArray *sites;
  GHashTable *sites_by_name;
  TgTable *studies;
} Portfolio;

static void
free_site (gpointer site)
{
  g_array_unref (((Site *) site)->memberships);
  g_free (site);
}

/* "Boston" for the label "201 Boston" or "Site 201 - Boston"; NULL if it is only the key. */
static const char *
get_name (const TgScoredGroup *group)
{
  const char *start = group->label + (g_ascii_strncasecmp (group->label, "site ", 5) == 0 ? 5 : 0);
  const char *rest;

  if (!g_str_has_prefix (start, group->key) || g_ascii_isalnum (start[strlen (group->key)]))
    return group->label;
  rest = start + strlen (group->key);
  rest += strspn (rest, " -:");
  return *rest != '\0' ? rest : NULL;
}

static gboolean
is_weak (const Membership *membership)
{
  return membership->is_red || membership->counts.n_open_actions > 0;
}

static void
add_membership (Portfolio *self, Membership membership)
{
  const char *name = get_name (membership.group);
  char *folded = g_utf8_casefold (name != NULL ? name : membership.group->key, -1);
  Site *site = g_hash_table_lookup (self->sites_by_name, folded);

  /* Two sites of one study are two, whatever their names. */
  if (site == NULL
      || g_array_index (site->memberships, Membership, site->memberships->len - 1).study
             == membership.study)
    {
      site = g_new0 (Site, 1);
      site->name = name != NULL ? name : membership.group->key;
      site->is_named = name != NULL;
      site->memberships = g_array_new (FALSE, FALSE, sizeof (Membership));
      g_ptr_array_add (self->sites, site);
    }
  g_hash_table_insert (self->sites_by_name, folded, site);
  g_array_append_val (site->memberships, membership);
  site->n_weak += is_weak (&membership);
  site->n_red += membership.group->n_red;
}

static void
add_counts (TgTable *table, TgFindingCounts counts)
{
  tg_table_add_count (table, counts.n_standing);
  tg_table_add_count (table, counts.by_severity[TG_SEVERITY_HIGH]);
  tg_table_add_count (table, counts.n_waiting);
  tg_table_add_count (table, counts.n_open_actions);
  tg_table_add_count (table, counts.n_episodes);
}

#define COUNT_COLUMNS                                                                              \
  { .name = "findings", .title = N_ ("Findings"), .flags = TG_TABLE_NUMBER },                      \
      { .name = "high", .title = N_ ("High"), .flags = TG_TABLE_NUMBER },                          \
      { .name = "waiting", .title = N_ ("Waiting"), .flags = TG_TABLE_NUMBER },                    \
      { .name = "open_actions", .title = N_ ("Open actions"), .flags = TG_TABLE_NUMBER },          \
  {                                                                                                \
    .name = "episodes", .title = N_ ("Episodes"), .flags = TG_TABLE_NUMBER                         \
  }

static void
add_study (Portfolio *self, TgSnapshot *snapshot)
{
  g_autoptr (TgSelection) selection = tg_report_select (snapshot, self->report->filter);
  g_autoptr (GPtrArray) findings =
      tg_queue_list_in_scope (tg_snapshot_get_queue (snapshot), self->report->filter);
  g_autoptr (GPtrArray) by_site =
      tg_queue_group (tg_snapshot_get_queue (snapshot), findings, TG_GROUP_BY_SITE);
  g_autoptr (TgRanking) ranking = tg_ranking_new (snapshot, self->report->filter, TG_SPLIT_SITE);
  TgScorecard *card = tg_snapshot_score (snapshot, self->report->filter, TG_SPLIT_SITE);

  g_ptr_array_add (self->cards, card);
  tg_table_add (self->studies, tg_snapshot_get_name (snapshot));
  tg_table_add_count (self->studies, selection->rows->len);
  tg_table_add_count (self->studies, card->groups->len);
  add_counts (self->studies, tg_findings_count (findings));
  tg_table_add_count (self->studies, tg_queue_count_gaps (tg_snapshot_get_queue (snapshot)));

  TG_FOR_EACH (const TgScoredGroup, group, card->groups)
    {
      Membership membership = { .study = tg_snapshot_get_name (snapshot), .group = group };

      membership.is_red = tg_ranking_find (ranking, group->key)->flag == TG_FLAG_RED;
      for (guint i = 0; i < by_site->len; i++)
        if (g_str_equal (((const TgFindingGroup *) by_site->pdata[i])->key, group->key))
          membership.counts =
              tg_findings_count (((const TgFindingGroup *) by_site->pdata[i])->items);
      add_membership (self, membership);
    }
}

static int
compare_sites (gconstpointer a, gconstpointer b)
{
  const Site *first = *(const Site *const *) a, *second = *(const Site *const *) b;

  if (first->n_weak != second->n_weak)
    return first->n_weak > second->n_weak ? -1 : 1;
  if (first->n_red != second->n_red)
    return first->n_red > second->n_red ? -1 : 1;
  return tg_text_compare_natural (first->name, second->name);
}

static TgTable *
tabulate_sites (const Portfolio *self)
{
  static const TgTableColumn columns[] = {
    { .name = "site_name", .title = N_ ("Site"), .flags = TG_TABLE_STRONG },
    { .name = "weak_in", .title = N_ ("Weak in"), .flags = TG_TABLE_NUMBER },
    { .name = "study", .title = N_ ("Study") },
    { .name = "site", .title = N_ ("Key") },
    { .name = "risk", .title = N_ ("Risk"), .flags = TG_TABLE_NUMBER },
    { .name = "red_flags", .title = N_ ("Red flags") },
    COUNT_COLUMNS,
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < self->sites->len; i++)
    {
      const Site *site = self->sites->pdata[i];

      TG_FOR_EACH (const Membership, membership, site->memberships)
        {
          tg_table_add_toned (table, site->name, site->n_weak > 1 ? TG_TONE_ALARM : TG_TONE_PLAIN);
          tg_table_add_count (table, site->n_weak);
          tg_table_add (table, membership->study);
          tg_table_add (table, membership->group->key);
          tg_table_take (table, tg_scored_group_format_risk (membership->group));
          tg_table_take (table, tg_scored_group_list_flags (membership->group, TG_FLAG_RED));
          add_counts (table, membership->counts);
        }
    }
  return table;
}

static void
add_answer (const Portfolio *self)
{
  TgDocument *document = self->report->document;
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < self->sites->len; i++)
    {
      const Site *site = self->sites->pdata[i];

      if (site->n_weak < 2)
        break;
      tg_text_separate (names, "; ");
      g_string_append_printf (names,
                              site->is_named ? _ ("%s, in %u of %u")
                                             : _ ("%s, in %u of %u (joined by its key alone)"),
                              site->name, site->n_weak, site->memberships->len);
    }
  if (self->cases->len == 1)
    tg_document_add (document, TG_BLOCK_CAUTION,
                     _ ("This portfolio has one study. Add other cases to compare their sites."));
  else if (names->len > 0)
    tg_document_addf (document, TG_BLOCK_ANSWER, _ ("Weak in several studies: %s."), names->str);
  else
    tg_document_add (document, TG_BLOCK_ANSWER,
                     _ ("No site shows as weak in more than one study."));
}

static void
add_indicators (const Portfolio *self)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Indicator"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("Study") },
                                           { .title = N_ ("All its sites") },
                                           { .title = N_ ("Red sites"), .flags = TG_TABLE_NUMBER },
                                           { 0 } };
  TgTable *table = tg_table_new (columns);

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    for (guint i = 0; i < self->cases->len; i++)
      {
        const TgScorecard *card = self->cards->pdata[i];
        guint n_red = 0;

        TG_FOR_EACH (const TgScoredGroup, group, card->groups)
          n_red += group->scores[id].verdict.flag == TG_FLAG_RED;
        tg_table_add (table, _ (tg_indicator_get (id)->title));
        tg_table_add (table, tg_snapshot_get_name (self->cases->pdata[i]));
        tg_table_add_study_value (table, card, id);
        if (card->lacks[id] == NULL)
          tg_table_add_count (table, n_red);
        else
          tg_table_add (table, "–");
      }
  tg_document_add (self->report->document, TG_BLOCK_CHAPTER, _ ("Indicators by study"));
  tg_document_add_table (self->report->document, table, NULL);
}

static void
add_cases (const Portfolio *self)
{
  TgDocument *document = self->report->document;

  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Open actions by study"));
  for (guint i = 0; i < self->cases->len; i++)
    {
      const TgSnapshot *snapshot = self->cases->pdata[i];
      g_autoptr (GPtrArray) findings =
          tg_queue_list_in_scope (tg_snapshot_get_queue (snapshot), self->report->filter);
      g_autofree char *heads = tg_snapshot_describe_log_heads (snapshot);
      g_autofree char *limits = tg_viewer_describe_limits (tg_snapshot_get_viewer (snapshot));

      tg_document_add (document, TG_BLOCK_HEADING, tg_snapshot_get_name (snapshot));
      tg_document_add_fact (document, _ ("Log head"), heads);
      tg_document_add_fact (document, _ ("Kept from this reader"), limits);
      tg_report_add_open_actions (self->report, findings);
    }
}

void
tg_write_portfolio (TgReport *report)
{
  static const TgTableColumn study_columns[] = {
    { .title = N_ ("Study"), .flags = TG_TABLE_STRONG },
    { .title = N_ ("Events"), .flags = TG_TABLE_NUMBER },
    { .title = N_ ("Sites"), .flags = TG_TABLE_NUMBER },
    COUNT_COLUMNS,
    { .title = N_ ("Checks with gaps"), .flags = TG_TABLE_NUMBER },
    { 0 },
  };
  g_autoptr (GPtrArray) cases = g_ptr_array_new ();
  g_autoptr (GPtrArray) cards =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tg_scorecard_unref);
  g_autoptr (GPtrArray) sites = g_ptr_array_new_with_free_func (free_site);
  g_autoptr (GHashTable) by_name = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Portfolio self = { report, cases, cards, sites, by_name, tg_table_new (study_columns) };

  g_ptr_array_add (cases, report->snapshot);
  g_ptr_array_extend (cases, report->others, NULL, NULL);
  for (guint i = 0; i < cases->len; i++)
    add_study (&self, cases->pdata[i]);
  g_ptr_array_sort (sites, compare_sites);

  add_answer (&self);
  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("By study"));
  tg_document_add_table (report->document, self.studies, NULL);
  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("By site"));
  tg_document_add (
      report->document, TG_BLOCK_NOTE,
      _ ("A site is weak in a study where it is red in the ranking, or has an open action. Sites "
         "are joined across studies by name, or by key where they have no name: "
         "confirm that they are the same before you act."));
  tg_document_add_table (report->document, tabulate_sites (&self),
                         _ ("No study has a site in scope."));
  add_indicators (&self);
  add_cases (&self);
  tg_report_list_table (report, tabulate_sites (&self));
}
